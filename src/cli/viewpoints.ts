// The places from which `zmin render` sees each of its subjects.

import { vec3d } from 'wgpu-matrix';
import { badArgument } from '../arguments.ts';
import { isSameSize, type Size } from '../gpu/image.ts';
import { CAMERA_FLAGS, type CameraFlags, cameraOf } from '../render/options/flags.ts';
import { type Bounds, isEmpty } from '../viewing/bounds.ts';
import { axesOf, type BuiltCamera } from '../viewing/camera.ts';
import type { FileCamera, ModelPlacement } from '../viewing/camera-files/file-camera.ts';
import { DEFAULT_FOV_Y_DEGREES, fitNearAndFar } from '../viewing/fit-camera.ts';
import { directionFrom, RADIANS_PER_DEGREE } from '../viewing/matrix.ts';
import { cameraFromOpenCv, viewFromOpenCv } from '../viewing/opencv.ts';
import { readCameraFiles } from './camera-files.ts';
import { distinctStems, numbered } from './names.ts';
import type { RenderFlags } from './render-flags.ts';
import { FILL, turntable } from './turntable.ts';

export interface Viewpoint extends Pick<FileCamera, 'number' | 'distortion'> {
  /** For the names of its files. */
  fields: Partial<Record<'camera' | 'view' | 'frame', string>>;
  size: Size;
  placements?: ModelPlacement[];
  cameraFor(bounds: Bounds): BuiltCamera;
}

export interface Viewpoints {
  viewpoints: Viewpoint[];
  /** The files that they are from. */
  paths: string[];
  warnings: string[];
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** On a Fibonacci lattice, from the top down. All have one distance and one lens, which show the sphere round the bounds. */
function orbitCamera(flags: CameraFlags, bounds: Bounds, index: number, count: number): BuiltCamera {
  const { size, fov = DEFAULT_FOV_Y_DEGREES, eye, up = [0, 1, 0] } = flags;
  const { target } = cameraOf(flags, bounds);
  const reach = [0, 1, 2].map((axis) =>
    Math.max(bounds.max[axis] - target[axis], target[axis] - bounds.min[axis]),
  );
  const radius = ((!isEmpty(bounds) && Math.hypot(...reach)) || 1) / FILL;
  const slope = Math.tan((fov / 2) * RADIANS_PER_DEGREE) * Math.min(size.width / size.height, 1);
  const distance = eye ? vec3d.distance(eye, target) : radius / Math.sin(Math.atan(slope));

  const height = 1 - (2 * index + 1) / count;
  const [across, angle] = [Math.sqrt(1 - height ** 2), GOLDEN_ANGLE * index];
  const axes = axesOf(directionFrom(up, 'up'), [0, 0, -1]);
  const place = target.map(
    (middle, k) =>
      middle +
      distance *
        (height * axes.back[k] + across * (Math.sin(angle) * axes.right[k] - Math.cos(angle) * axes.up[k])),
  );
  return cameraOf({ ...flags, eye: place, target }, bounds);
}

function calibrated(given: FileCamera, camera: string, flags: RenderFlags): Viewpoint {
  const { width, height, number, distortion, placements, projection } = given;
  return {
    fields: { camera },
    size: { width, height },
    number,
    distortion,
    placements,
    cameraFor(bounds) {
      const view = viewFromOpenCv(given.pose, '--pose');
      if (projection) return { view, projection: Float64Array.from(projection) };
      const fitted = fitNearAndFar(bounds, view);
      const [near, far] = [flags.near ?? given.near, flags.far ?? given.far];
      return cameraFromOpenCv({
        ...given,
        near: near ?? Math.min(fitted.near, (far ?? Infinity) / 2),
        far: far ?? Math.max(fitted.far, 2 * (near ?? 0)),
      });
    },
  };
}

function fromFiles(path: string, flags: RenderFlags): Viewpoints {
  const size = flags.size === CAMERA_FLAGS.size.defaultValue ? undefined : flags.size;
  const { cameras, paths } = readCameraFiles(path, size);
  const names = distinctStems(cameras.map(({ image }) => image));
  const isUnused = size && !cameras.some((camera) => isSameSize(camera, size));
  return {
    viewpoints: cameras.map((camera, i) => calibrated(camera, names[i], flags)),
    paths,
    warnings: isUnused ? [`--size is not used, since the cameras of ${path} have their own`] : [],
  };
}

function fitted(flags: RenderFlags): Viewpoint[] {
  const { size, orbit, turntable: frames, intrinsics, pose, distortion } = flags;
  if (intrinsics)
    return [
      calibrated(
        { image: '', ...size, intrinsics, pose, distortion: distortion?.length ? distortion : undefined },
        numbered(0, 1),
        flags,
      ),
    ];
  if (pose || distortion) throw badArgument(`${pose ? '--pose' : '--distortion'} needs --intrinsics`);
  return (flags.view ?? [undefined]).flatMap((view): Viewpoint[] => {
    const placing = { ...flags, view };
    if (orbit)
      return Array.from({ length: orbit }, (_, i) => ({
        fields: { camera: numbered(i, orbit) },
        size,
        cameraFor: (bounds) => orbitCamera(placing, bounds, i, orbit),
      }));
    if (!frames) return [{ fields: { view }, size, cameraFor: (bounds) => cameraOf(placing, bounds) }];
    const turns = new WeakMap<Bounds, BuiltCamera[]>();
    return Array.from({ length: frames }, (_, i) => ({
      fields: { view, frame: numbered(i, frames) },
      size,
      cameraFor: (bounds) =>
        (turns.get(bounds) ?? turns.set(bounds, turntable(placing, bounds, frames)).get(bounds))?.[
          i
        ] as BuiltCamera,
    }));
  });
}

export function viewpointsOf(flags: RenderFlags): Viewpoints {
  return flags.cameras === undefined
    ? { viewpoints: fitted(flags), paths: [], warnings: [] }
    : fromFiles(flags.cameras, flags);
}
