import shader from '../../../../shaders/common/lighting.wgsl';
import { StructArray } from '../../../gpu/struct.ts';
import { row, unit } from '../../../viewing/matrix.ts';
import type { FrameSettings } from '../../options/frame-settings.ts';

const { Light, Lighting } = shader.structs;

export const LIGHTING_BYTES = Lighting.size;

/** Writes a `Lighting` struct, as far as its last light. */
export function uploadLighting(queue: GPUQueue, buffer: GPUBuffer, settings: FrameSettings): void {
  const { studioLight, headlight, ambient, lights } = settings.lighting;
  const { offset } = Lighting.fields.lights;
  const head = new StructArray(Lighting, new ArrayBuffer(offset)).set({
    viewAxes: [0, 1, 2].flatMap((axis) => [...unit(row(settings.clipSpace.viewFromRelative, axis)), 0]),
    ambient,
    headlight,
    studio: studioLight,
    lightCount: lights.length,
  });
  queue.writeBuffer(buffer, 0, head.bytes);
  if (lights.length === 0) return;
  const structs = new StructArray(Light, lights.length);
  for (const [i, light] of lights.entries()) structs.set(light, i);
  queue.writeBuffer(buffer, offset, structs.bytes);
}
