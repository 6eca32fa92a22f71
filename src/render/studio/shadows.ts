// Draws the depths that the lights see, with the same rasterizer as the picture, into one atlas.

import shadowShader from '../../../shaders/studio/shadow.wgsl';
import studioShader from '../../../shaders/studio/studio.wgsl';
import { StructArray } from '../../gpu/struct.ts';
import { checked } from '../../option-table.ts';
import { clipSpaceOf } from '../../viewing/clip-space.ts';
import { matrixFromRows, mixed, scaled, type Vector3, type Vector4 } from '../../viewing/matrix.ts';
import { frustum, orthographic } from '../../viewing/projections.ts';
import { CULLING_TESTS } from '../options/appearance-options.ts';
import { SHADOW_SIDE } from '../options/studio-options.ts';
import type { Passes } from '../passes.ts';
import { createView, type View } from '../view.ts';
import { drawVisibility } from '../visibility.ts';
import { cosineBetween as dot } from './panorama.ts';
import type { ShadowCamera } from './shadow-cameras.ts';

const { SHADOW_LOD_ERROR } = shadowShader.constants;
const { ShadowMap } = studioShader.structs;
const MAX_ATLAS_SIDE = 4096;
/** Depth loses nothing by it. */
const NEAR_SHARE = 1e-6;
/** No earlier frame looked this way, so there is no depth to guess occlusion by. */
const CULLING = checked(CULLING_TESTS, { occlusion: false });

export interface ShadowOrder extends ShadowCamera {
  light: number;
  side: number;
}

/** Squares of one size, by rows. The more there are, the smaller they get. */
export interface AtlasLayout {
  columns: number;
  rows: number;
  side: number;
}

export function atlasLayoutFor(mapCount: number, wantedSide: number): AtlasLayout {
  const columns = Math.ceil(Math.sqrt(Math.max(mapCount, 1)));
  const side = Math.min(
    wantedSide,
    SHADOW_SIDE.step * Math.floor(MAX_ATLAS_SIDE / columns / SHADOW_SIDE.step),
  );
  return { columns, rows: Math.max(Math.ceil(mapCount / columns), 1), side };
}

function planeThrough(point: Vector3, normal: Vector3): Vector4 {
  return [...normal, -dot(point, normal)];
}

/** What differs from pass to pass. */
export interface ShadowSample {
  jitter: number[];
  /** A see-through surface casts a whole shadow in as many of the passes as it is opaque. */
  solidOpacity: number;
}

function viewOf(
  passes: Passes,
  seen: View,
  order: ShadowOrder,
  { jitter, solidOpacity }: ShadowSample,
  label: string,
): View {
  const { eye, axes, isPerspective, width, far, side } = order;
  const near = isPerspective ? NEAR_SHARE * far : 0;
  const half = (isPerspective ? near : 1) * (width / 2);
  const lens = { left: -half, right: half, bottom: -half, top: half, near, far };
  const rows = axes.map((axis, i) => planeThrough(eye, scaled(axis, i === 0 ? 1 : -1)));
  const camera = {
    view: matrixFromRows([...rows, [0, 0, 0, 1]]),
    projection: isPerspective ? frustum(lens) : orthographic(lens),
  };
  const size = { width: side, height: side };
  return createView(
    seen.memory.arena(`shadows of ${side}`, size),
    passes.resources.residency,
    {
      ...seen,
      clipSpace: clipSpaceOf(camera),
      grid: {
        ...size,
        pictureWidth: side,
        pictureHeight: side,
        firstSample: [0.5 + jitter[0], 0.5 + jitter[1]],
      },
      cull: 'none',
      singleSidedCull: 'none',
      cullingTests: CULLING,
      lodError: SHADOW_LOD_ERROR,
      lineWidthPixels: 1,
      pointSizePixels: 1,
      inkWidthPixels: 0,
      drawsFeatures: false,
      farthestWins: false,
      slopeScale: 0,
      solidOpacity,
    },
    label,
  );
}

/** Of the objects that `seen` shows, with its clip planes. Returns the atlas, and the shaders' `ShadowMap`s. */
export function drawShadows(
  passes: Passes,
  seen: View,
  orders: ShadowOrder[],
  { columns, rows, side: pitch }: AtlasLayout,
  sample: ShadowSample,
): { shadowAtlas: GPUTextureView; maps: ArrayBuffer } {
  const { memory, clipSpace } = seen;
  const size = [columns * pitch, rows * pitch];
  const atlas = memory.own('shadow atlas', `${size}`, () => {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = memory.device.createTexture({ label: 'shadow atlas', size, format: 'rg32uint', usage });
    return { texture, view: texture.createView(), destroy: () => texture.destroy() };
  });
  const maps = new StructArray(ShadowMap, orders.length);
  orders.forEach((order, i) => {
    const { eye, axes, side, light } = order;
    const corner = [(i % columns) * pitch, Math.floor(i / columns) * pitch];
    const { buffer } = drawVisibility(passes, viewOf(passes, seen, order, sample, `shadow view ${i}`), {
      depthOnly: true,
    });
    passes.recorder.encode((encoder) =>
      encoder.copyBufferToTexture(
        { buffer, bytesPerRow: buffer.size / side },
        { texture: atlas.texture, origin: corner },
        [side, side],
      ),
    );
    passes.recorder.submit();
    const relativeEye = mixed(eye, 1, clipSpace.origin, -1);
    maps.set(
      {
        mapFromRelative: axes.flatMap((axis) => planeThrough(relativeEye, axis)),
        centre: sample.jitter.map((shift) => side / 2 - 0.5 - shift),
        corner,
        texelSize: order.width / side,
        side,
        isPerspective: Number(order.isPerspective),
        light,
      },
      i,
    );
  });
  return { shadowAtlas: atlas.view, maps: maps.bytes };
}
