import { mat4d } from 'wgpu-matrix';
import { orthographic, perspective } from '../../viewing/projections.ts';
import type { ModelCamera } from '../model.ts';
import type { ContentsCamera } from '../model-contents.ts';

const DEFAULT_ASPECT = 16 / 9;

export function toModelCamera(camera: ContentsCamera): ModelCamera {
  const view = mat4d.inverse(camera.transform);
  const forAspect = (aspect: number): { view: Float64Array; projection: Float64Array } => ({
    view,
    projection:
      camera.type === 'perspective'
        ? perspective({ ...camera, aspect })
        : orthographic({ ...camera, aspect }),
  });
  const aspect = camera.aspect ?? DEFAULT_ASPECT;
  return { name: camera.name, aspect, ...forAspect(aspect), forAspect };
}
