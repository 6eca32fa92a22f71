import { mat4d, vec3d } from 'wgpu-matrix';
import { type CameraFlags, cameraOf } from '../render/options/flags.ts';
import { type Bounds, isEmpty } from '../viewing/bounds.ts';
import type { BuiltCamera } from '../viewing/camera.ts';
import { type FittedCamera, fitNearAndFar } from '../viewing/fit-camera.ts';
import { times } from '../viewing/matrix.ts';

/** The share of the picture that the models reach across, in the frame in which they reach farthest. */
export const FILL = 0.95;

/** The views as the eye goes once round the up axis through the target, to the right. */
function viewsRound({ view, target }: FittedCamera, up: number[], count: number): Float64Array[] {
  return Array.from({ length: count }, (_, frame) => {
    const turned = mat4d.axisRotate(mat4d.translate(view, target), up, (-2 * Math.PI * frame) / count);
    return mat4d.translate(turned, vec3d.negate(target));
  });
}

function cornersOf(bounds: Bounds): number[][] {
  const ends = [bounds.min, bounds.max];
  return Array.from({ length: isEmpty(bounds) ? 0 : 8 }, (_, i) =>
    [0, 1, 2].map((axis) => ends[(i >> axis) & 1][axis]),
  );
}

/** The cameras of one turn. They share one projection and distance, fitted so that every frame holds the bounds. */
export function turntable(flags: CameraFlags, bounds: Bounds, count: number): BuiltCamera[] {
  const first = cameraOf(flags, bounds);
  const isParallel = first.projection[11] === 0;
  let views = viewsRound(first, flags.up ?? [0, 1, 0], count);
  let { orthoHeight } = flags;

  // In clip space, how far a corner is from the middle beyond what the picture's edge allows it.
  const excess = views
    .flatMap((view) =>
      cornersOf(bounds).map((corner) => times(mat4d.multiply(first.projection, view), corner)),
    )
    .reduce((most, [x, y, , w]) => Math.max(most, Math.max(Math.abs(x), Math.abs(y)) / FILL - w), 0);
  if (isParallel) orthoHeight ??= (2 / first.projection[5]) * (1 + excess);
  else if (!flags.eye) views = views.map((view) => mat4d.multiply(mat4d.translation([0, 0, -excess]), view));

  const planes = views.map((view) => fitNearAndFar(bounds, view, isParallel ? 'parallel' : 'perspective'));
  const near = flags.near ?? Math.min(first.near, ...planes.map((plane) => plane.near));
  const far = flags.far ?? Math.max(first.far, ...planes.map((plane) => plane.far));
  const { projection } = cameraOf({ ...flags, orthoHeight, near, far }, bounds);
  return views.map((view) => ({ view, projection }));
}
