// A camera's view of one layer of the scene, as every stage takes it.

import shader from '../../shaders/common/view.wgsl';
import type { Arena } from '../gpu/arena.ts';
import { roundingErrors } from '../gpu/struct.ts';
import { type ClipSpace, clipPlaneFromWorld } from '../viewing/clip-space.ts';
import type { Vector4 } from '../viewing/matrix.ts';
import { ndcFromPixel, type SampleGrid } from '../viewing/sample-grid.ts';
import type { LayerSettings } from './options/layer-settings.ts';
import type { DepthState } from './options/picture-settings.ts';
import type { Residency, SceneTotals } from './residency/residency.ts';

const { SUBPIXELS, GUARD_BAND_PIXELS, MAX_CLIP_PLANES } = shader.constants;
const { TEST_OBJECTS, TEST_CLUSTERS, TEST_CONES, TEST_CLUSTER_SAMPLES } = shader.constants;
/** More than snapping and rounding can move a vertex. */
const SNAPPING_PIXELS = 1 / 32;
const CULLED_SIGNS = { none: 0, back: 1, front: -1, both: 0 };

/** All that decides which surface is seen at a sample. Nothing here is about colour. */
export interface ViewOrder
  extends Pick<LayerSettings, 'clipSpace' | 'clipPlanes' | 'cutaway' | 'cull' | 'singleSidedCull'>,
    Pick<
      LayerSettings,
      'cullingTests' | 'lodError' | 'lodScope' | 'lineWidthPixels' | 'pointSizePixels' | 'drawsFeatures'
    >,
    Pick<DepthState, 'farthestWins' | 'slopeScale'> {
  grid: SampleGrid;
  /** The `layer` of the objects to draw. */
  objectLayer: number;
  /** Of the widest line that will be drawn over the surfaces, or 0. Clusters so near the picture are kept. */
  inkWidthPixels: number;
  /** As in the shaders' `View`. */
  solidOpacity?: number;
}

export interface View extends ViewOrder {
  /** The shaders' `View`. */
  buffer: GPUBuffer;
  /** For what the stages keep from one frame of this view to the next. */
  memory: Arena;
  totals: SceneTotals;
  pixels: number;
  hasClipPlanes: boolean;
}

/** Each is moved out by what snapping and rounding can shift a surface, so that one lying in it is kept whole. */
function clipPlaneValues(planes: Vector4[], clipSpace: ClipSpace, grid: SampleGrid): Float64Array {
  const values = new Float64Array(4 * MAX_CLIP_PLANES);
  planes.forEach((plane, i) => {
    const [x, y, d, w] = clipPlaneFromWorld(clipSpace, plane);
    const snapping = (2 * (Math.abs(x) / grid.pictureWidth + Math.abs(y) / grid.pictureHeight)) / SUBPIXELS;
    const rounding = 1e-6 * (Math.abs(x) + Math.abs(y) + Math.abs(w));
    values.set([x, y, d, w + snapping + rounding], 4 * i);
  });
  return values;
}

/** Uploads the view. Those that share their memory need a `label` each. */
export function createView(memory: Arena, residency: Residency, order: ViewOrder, label?: string): View {
  const {
    grid,
    clipSpace,
    clipPlanes,
    cutaway,
    cull,
    cullingTests: tests,
    lineWidthPixels,
    pointSizePixels,
  } = order;
  const totals = { ...residency.layers[order.objectLayer].totals };
  const solidOpacity = totals.seeThroughObjects > 0 ? (order.solidOpacity ?? 0) : 0;
  if (solidOpacity > 0) totals.objectsWithCutOuts += totals.seeThroughObjects;
  const depthSign = order.farthestWins ? -1 : 1;
  const ownWidths = totals.objectsWithLinesOrPoints > 0 ? [lineWidthPixels, pointSizePixels] : [];
  const widest = Math.max(order.inkWidthPixels, ...ownWidths);
  const reachPixels = SNAPPING_PIXELS + (widest === 0 ? 0 : 2 + widest / 2);
  const [left, top] = ndcFromPixel(grid, -reachPixels, -reachPixels);
  const [right, bottom] = ndcFromPixel(grid, grid.width - 1 + reachPixels, grid.height - 1 + reachPixels);
  const sidePlanes = [1, 0, 0, -left, -1, 0, 0, right, 0, 1, 0, -bottom, 0, -1, 0, top];
  const halfPicture = [grid.pictureWidth / 2, grid.pictureHeight / 2];
  const buffer = memory.uniform(
    shader.structs.View,
    {
      clipFromRelative: clipSpace.clipFromRelative,
      clipFromRelativeLow: roundingErrors(clipSpace.clipFromRelative),
      relativeFromClip: clipSpace.relativeFromClip,
      viewPlanes: [...sidePlanes, ...clipSpace.nearPlane, ...clipSpace.farPlane],
      origin: clipSpace.origin,
      originLow: roundingErrors(clipSpace.origin),
      objectSlots: residency.slotCount,
      reachPixels,
      lineWidthPixels,
      pointSizePixels,
      solidOpacity,
      lodError: order.lodError,
      clipPlanes: clipPlaneValues(clipPlanes, clipSpace, grid),
      cutaway: clipPlaneValues(cutaway, clipSpace, grid),
      clipPlaneCount: clipPlanes.length,
      cutawayCount: cutaway.length,
      layer: order.objectLayer,
      depthSign,
      depthBiasSlopeScale: depthSign * order.slopeScale,
      viewMin: [left, bottom],
      viewMax: [right, top],
      guardBand: halfPicture.map((half) => GUARD_BAND_PIXELS / half),
      subpixelsPerNdc: [halfPicture[0] * SUBPIXELS, -halfPicture[1] * SUBPIXELS],
      screenCentre: halfPicture.map((half, axis) => Math.round((half - grid.firstSample[axis]) * SUBPIXELS)),
      size: [grid.width, grid.height],
      culledSign: CULLED_SIGNS[cull],
      singleSidedSign: CULLED_SIGNS[cull === 'none' ? order.singleSidedCull : cull],
      tests:
        (tests.objects ? TEST_OBJECTS : 0) |
        (tests.clusters ? TEST_CLUSTERS : 0) |
        (tests.cones ? TEST_CONES : 0) |
        (tests.samples ? TEST_CLUSTER_SAMPLES : 0),
    },
    label,
  );
  const hasClipPlanes = clipPlanes.length + cutaway.length > 0;
  return { ...order, solidOpacity, buffer, memory, totals, pixels: grid.width * grid.height, hasClipPlanes };
}
