import cluster from '../../../shaders/common/cluster.wgsl';
import shader from '../../../shaders/shade-triangles.wgsl';
import { drainByPage, type Frame } from './shared/frame.ts';
import { shadingOf } from './shared/variants.ts';

const PIXELS_PER_TRIANGLE = 4;
const MAX_TRIANGLES = 1 << 21;

/** How many ids need a colour, if the frame is better shaded by triangle than by pixel; and otherwise 0. */
export function idsToShade(frame: Pick<Frame, 'settings' | 'totals' | 'grid'>): number {
  const { settings, totals, grid } = frame;
  const { SMOOTH, HAS_MATERIALS, HAS_LIGHTS } = shadingOf(frame);
  const isFlat =
    settings.shadesSurfaces && !(SMOOTH || HAS_MATERIALS || HAS_LIGHTS || totals.seeThroughObjects > 0);
  const ids = totals.clusters * cluster.constants.MAX_CLUSTER_TRIANGLES;
  // By the whole picture, so that all its tiles are shaded alike.
  const isSparse =
    ids <= Math.min(MAX_TRIANGLES, (grid.pictureWidth * grid.pictureHeight) / PIXELS_PER_TRIANGLE);
  return isFlat && isSparse && settings.lodError === 0 ? ids : 0;
}

export function shadeTriangles(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader], constants: shadingOf(frame) });
}
