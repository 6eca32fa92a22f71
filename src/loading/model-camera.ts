import { mat4d } from 'wgpu-matrix';
import type { ContentsCamera } from '../formats/model-contents.ts';
import type { ModelCamera } from '../scene/model.ts';
import { orthographic, perspective } from '../viewing/projections.ts';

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
