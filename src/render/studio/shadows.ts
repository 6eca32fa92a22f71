// Draws the depths that the lights see, with the same rasterizer as the picture, into one atlas.

import shadowShader from '../../../shaders/studio/shadow.wgsl';
import studioShader from '../../../shaders/studio/studio.wgsl';
import { StructArray } from '../../gpu/struct.ts';
import { levelsRevision } from '../../mesh/mesh.ts';
import { checked } from '../../option-table.ts';
import { clipSpaceOf } from '../../viewing/clip-space.ts';
import { matrixFromRows, mixed, scaled, type Vector3, type Vector4 } from '../../viewing/matrix.ts';
import { frustum, orthographic } from '../../viewing/projections.ts';
import type { Verdict } from '../composite.ts';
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

export interface ShadowPlan {
  /** Each light's come together, the finest first. */
  orders: ShadowOrder[];
  layout: AtlasLayout;
  /** With the environment's directions. */
  lightCount: number;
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

export interface Shadows {
  bindings: { shadowAtlas: GPUTextureView; unfilteredSampler: GPUSampler };
  /** The shaders' `ShadowMap`s. */
  maps: ArrayBuffer;
  /** Of the earlier frame that drew them, if this one did not. */
  keptFrom: Verdict | undefined;
}

class Atlas {
  readonly texture: GPUTexture;
  readonly bindings: Shadows['bindings'];
  content: { signature: string; verdict: Verdict } | undefined;

  constructor(device: GPUDevice, size: number[]) {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    this.texture = device.createTexture({ label: 'shadow atlas', size, format: 'rg32uint', usage });
    this.bindings = { shadowAtlas: this.texture.createView(), unfilteredSampler: device.createSampler() };
  }

  destroy(): void {
    this.texture.destroy();
  }
}

/** Equal for two drawings that are sure to give the same depths. A baked mesh must be drawn to ask for its pages. */
function signatureOf(
  { resources }: Passes,
  seen: View,
  orders: ShadowOrder[],
  sample: ShadowSample,
): string | undefined {
  const { revision, totals } = resources.residency.layers[seen.objectLayer];
  if (totals.streamedObjects > 0) return undefined;
  return JSON.stringify([
    orders,
    sample,
    seen.objectLayer,
    seen.clipPlanes,
    seen.cutaway,
    seen.lodScope,
    revision,
    levelsRevision(),
  ]);
}

/** Of the objects that `seen` shows, with its clip planes. A camera that moves round a whole scene keeps them. */
export function drawShadows(
  passes: Passes,
  seen: View,
  { orders, layout, lightCount }: ShadowPlan,
  sample: ShadowSample,
  verdict: Verdict,
): Shadows {
  const { memory, clipSpace } = seen;
  const { columns, rows, side: pitch } = layout;
  const size = [columns * pitch, rows * pitch];
  const atlas = memory.own('shadow atlas', `${size}`, () => new Atlas(memory.device, size));
  const cornerOf = (i: number): number[] => [(i % columns) * pitch, Math.floor(i / columns) * pitch];
  const signature = signatureOf(passes, seen, orders, sample);
  const { content } = atlas;
  const keptFrom =
    content?.signature === signature && !content?.verdict.hasFailed ? content?.verdict : undefined;
  if (!keptFrom) {
    atlas.content = undefined;
    orders.forEach((order, i) => {
      const { buffer } = drawVisibility(passes, viewOf(passes, seen, order, sample, `shadow view ${i}`), {
        depthOnly: true,
      });
      const { side } = order;
      passes.recorder.encode((encoder) =>
        encoder.copyBufferToTexture(
          { buffer, bytesPerRow: buffer.size / side },
          { texture: atlas.texture, origin: cornerOf(i) },
          [side, side],
        ),
      );
      passes.recorder.submit();
    });
    if (signature) atlas.content = { signature, verdict };
  }

  let spare = lightCount;
  const places = orders.map(({ light }, i) => (orders[i - 1]?.light === light ? spare++ : light));
  const maps = new StructArray(ShadowMap, spare);
  orders.forEach(({ eye, axes, side, light, width, isPerspective }, i) => {
    const relativeEye = mixed(eye, 1, clipSpace.origin, -1);
    maps.set(
      {
        mapFromRelative: axes.flatMap((axis) => planeThrough(relativeEye, axis)),
        centre: sample.jitter.map((shift) => side / 2 - 0.5 - shift),
        corner: cornerOf(i),
        texelSize: width / side,
        side,
        isPerspective: Number(isPerspective),
        next: orders[i + 1]?.light === light ? places[i + 1] : 0,
      },
      places[i],
    );
  });
  return { bindings: atlas.bindings, maps: maps.bytes, keptFrom };
}
