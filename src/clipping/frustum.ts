import { vec3d } from 'wgpu-matrix';
import { badArgument, describe, within } from '../arguments.ts';
import { rangeOver } from '../viewing/bounds.ts';
import type { Camera } from '../viewing/camera.ts';
import { canonicalCamera } from '../viewing/canonical-camera.ts';
import {
  mixed,
  planeFrom,
  pointFrom,
  rowTimes,
  unit,
  type Vector3,
  type Vector4,
} from '../viewing/matrix.ts';
import { type Box, checkBox } from './box.ts';
import { volumePlanes } from './homogeneous.ts';
import { valueAt } from './vertices.ts';

/** A box or a sphere that touches the boundary from within is `inside`, and one that touches it from without `crossing`. */
export type Containment = 'inside' | 'crossing' | 'outside';

/** A point counts as on a plane to within this share of its coordinates. */
const ROUNDING_SHARE = 1e-14;
/** Below this sine, a plane counts as parallel to a line or to another plane. */
const LEAST_SINE = 1e-12;

/**
 * The planes of a camera's view volume in the world, with unit normals that point inwards: left, right,
 * bottom, top, near and, unless it is at infinity, far.
 *
 * @example
 * const isInView = classifyBox(object.bounds, frustumPlanes(camera)) !== 'outside';
 */
export function frustumPlanes(camera: Camera): Vector4[] {
  const { view, projection } = canonicalCamera(camera);
  return volumePlanes('zero-to-one')
    .map(([x, y, z, w]) => rowTimes(rowTimes([x, y, z, w], projection), view))
    .filter(([a, b, c]) => a !== 0 || b !== 0 || c !== 0)
    .map((plane) => planeFrom(plane, 'a plane of the camera'));
}

function checkPlanes(planes: readonly ArrayLike<number>[]): Vector4[] {
  if (!Array.isArray(planes)) throw badArgument(`planes must be a list, not ${describe(planes)}`);
  return planes.map((plane, i) => planeFrom(plane, `planes[${i}]`));
}

function slackAt(point: Vector3): number {
  return ROUNDING_SHARE * (Math.abs(point[0]) + Math.abs(point[1]) + Math.abs(point[2]));
}

function keeps(plane: Vector4, point: Vector3): boolean {
  return valueAt(plane, point) >= -slackAt(point);
}

/**
 * The point nearest to `start` that all planes keep, moving only at right angles to `fixed`. When a plane
 * rejects the best point so far, the new best lies in that plane, as in Seidel's linear programming.
 */
function nearestKept(start: Vector3, planes: Vector4[], fixed: Vector3[] = []): Vector3 | undefined {
  let nearest: Vector3 | undefined = start;
  for (let i = 0; nearest && i < planes.length; i++) {
    const plane = planes[i];
    if (valueAt(plane, nearest) >= -slackAt(nearest) - slackAt(start)) continue;
    const normal = plane.slice(0, 3) as Vector3;
    const way = fixed.reduce((rest, axis) => mixed(rest, 1, axis, -vec3d.dot(rest, axis)), normal);
    if (vec3d.length(way) < LEAST_SINE) return undefined;
    const inPlane = mixed(start, 1, way, -valueAt(plane, start) / vec3d.lengthSq(way));
    nearest = nearestKept(inPlane, planes.slice(0, i), [...fixed, unit(way)]);
  }
  return nearest;
}

/**
 * Whether every plane keeps a point.
 *
 * @example
 * classifyPoint([0, 0, -5], frustumPlanes(camera)); // 'inside' or 'outside'
 */
export function classifyPoint(
  point: ArrayLike<number>,
  planes: readonly ArrayLike<number>[],
): Exclude<Containment, 'crossing'> {
  const checked = pointFrom(point, 'point');
  return checkPlanes(planes).every((plane) => keeps(plane, checked)) ? 'inside' : 'outside';
}

/**
 * Where a sphere lies against the volume that the planes keep. The answer is exact also beside an edge or a
 * corner, where no single plane rules the sphere out.
 *
 * @example
 * classifySphere({ center: [0, 0, -5], radius: 1 }, frustumPlanes(camera));
 */
export function classifySphere(
  sphere: { center: ArrayLike<number>; radius: number },
  planes: readonly ArrayLike<number>[],
): Containment {
  const centre = pointFrom(sphere?.center, 'sphere.center');
  const radius = within(sphere.radius, 0, Infinity, 'sphere.radius');
  const [volume, slack] = [checkPlanes(planes), slackAt(centre) + ROUNDING_SHARE * radius];
  const least = Math.min(...volume.map((plane) => valueAt(plane, centre)));
  if (least >= radius - slack) return 'inside';
  const nearest = least >= -radius - slack && nearestKept(centre, volume);
  return nearest && vec3d.distance(nearest, centre) <= radius + slack ? 'crossing' : 'outside';
}

/**
 * As `classifySphere`, for a box along the axes. The bounds of nothing, which run from `Infinity` to
 * `-Infinity`, are outside.
 *
 * @example
 * classifyBox(scene.bounds, frustumPlanes(camera));
 */
export function classifyBox(box: Box, planes: readonly ArrayLike<number>[]): Containment {
  if (box?.min?.[0] === Infinity && box.max?.[0] === -Infinity) return 'outside';
  const { min, max } = checkBox(box, [3]) as { min: Vector3; max: Vector3 };
  const [volume, slack] = [checkPlanes(planes), slackAt(min) + slackAt(max)];
  const ranges = volume.map((plane) => rangeOver({ min, max }, plane));
  if (ranges.every(([least]) => least >= -slack)) return 'inside';
  if (ranges.some(([, greatest]) => greatest < -slack)) return 'outside';
  const sides = [0, 1, 2].flatMap((axis) => [
    [0, 0, 0, -min[axis]].with(axis, 1),
    [0, 0, 0, max[axis]].with(axis, -1),
  ]) as Vector4[];
  return nearestKept(slackAt(min) > slackAt(max) ? min : max, [...sides, ...volume]) ? 'crossing' : 'outside';
}
