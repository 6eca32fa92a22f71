import { mat4d } from 'wgpu-matrix';
import { ZminError } from '../../errors.ts';
import { lookAt } from '../../viewing/camera.ts';
import { orthographic, perspective } from '../../viewing/projections.ts';
import type { ContentsCamera } from '../model-contents.ts';
import type { Gltf } from './schema.ts';

/** The camera at a node, or nothing if its numbers make none. */
export function cameraOf(
  given: Gltf['cameras'][number],
  name: string,
  world: Float64Array,
): ContentsCamera | undefined {
  const lens = given.perspective ?? given.orthographic;
  if (!lens) return undefined;
  try {
    // Taken from the origin, where a short axis is not lost beside a long translation.
    const transform = mat4d.transpose(lookAt(world.subarray(8, 11), [0, 0, 0], world.subarray(4, 7)));
    [transform[3], transform[7], transform[11]] = [0, 0, 0];
    transform.set(world.subarray(12, 15), 12);
    if (!transform.every(Number.isFinite)) return undefined;

    const shared = { name, transform, near: lens.znear, far: lens.zfar };
    if ('yfov' in lens) {
      const camera = {
        ...shared,
        fovYDegrees: (lens.yfov * 180) / Math.PI,
        aspect: lens.aspectRatio || undefined,
      };
      perspective({ ...camera, aspect: camera.aspect ?? 1 });
      return { type: 'perspective', ...camera };
    }
    const camera = { ...shared, height: 2 * Math.abs(lens.ymag), aspect: Math.abs(lens.xmag / lens.ymag) };
    orthographic(camera);
    return { type: 'orthographic', ...camera };
  } catch (error) {
    if (error instanceof ZminError) return undefined;
    throw error;
  }
}
