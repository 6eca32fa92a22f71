// Between the world and the screen. A place on the screen is in pixels from the top left corner of the
// canvas, so the centre of the first pixel is (0.5, 0.5).

import { mat4d } from 'wgpu-matrix';
import { badArgument, finiteNumbers } from '../arguments.ts';
import type { Camera } from './camera.ts';
import { type CanonicalCamera, canonicalCamera, deeperAt, VOLUME_CORNERS } from './canonical-camera.ts';
import { divided, pointFrom, times, unit, type Vector2, type Vector3, type Vector4 } from './matrix.ts';
import type { Ray } from './ray.ts';
import { checkViewport, type Rectangle, type Viewport } from './viewport.ts';

/** A direction whose w is below this share of its x and y is parallel to the picture plane. */
const LEAST_W_SHARE = 1e-12;

function screenFromNdc([x, y]: Vector3, viewport: Rectangle): Vector2 {
  return [viewport.x + ((1 + x) * viewport.width) / 2, viewport.y + ((1 - y) * viewport.height) / 2];
}

function ndcFromScreen([x, y]: number[], viewport: Rectangle): Vector2 {
  return [(2 * (x - viewport.x)) / viewport.width - 1, 1 - (2 * (y - viewport.y)) / viewport.height];
}

let latest: { entries: unknown[]; canonical: CanonicalCamera } | undefined;

/** Points come by the thousand under one camera, and checking that costs far more than projecting one. */
function rememberedCanonical(camera: Camera): CanonicalCamera {
  const { view, projection, depth, handedness, frontFace } = camera ?? {};
  const entries: unknown[] = [view?.length, projection?.length, depth, handedness, frontFace];
  for (let i = 0; i < 16; i++) entries.push(view?.[i], projection?.[i]);
  const known = latest;
  if (known && entries.every((entry, i) => entry === known.entries[i])) return known.canonical;
  latest = { entries, canonical: canonicalCamera(camera) };
  return latest.canonical;
}

function clipFromWorld({ view, projection }: CanonicalCamera, point: number[]): Vector4 {
  return times(projection, times(view, point));
}

/** Undefined if the point is at infinity or beyond, to within the rounding of its w. */
function worldFromNdc({ view, projection }: CanonicalCamera, ndc: Vector3): Vector3 | undefined {
  const viewFromClip = mat4d.inverse(projection);
  const point = times(viewFromClip, ndc);
  const isFinitePoint = point[3] > Number.EPSILON * Math.abs(viewFromClip[15]);
  return isFinitePoint ? divided(times(mat4d.inverse(view), divided(point))) : undefined;
}

/**
 * Where a point of the world is drawn: x and y in pixels, and its depth in the viewport's range, whatever
 * the camera's convention. Undefined for a point that is level with the eye of a perspective, or behind it.
 *
 * @example
 * const place = project([0, 1, 0], camera, canvas);
 */
export function project(point: ArrayLike<number>, camera: Camera, viewport: Viewport): Vector3 | undefined {
  const { minDepth, maxDepth, ...rectangle } = checkViewport(viewport);
  const clip = clipFromWorld(rememberedCanonical(camera), pointFrom(point, 'point'));
  if (clip[3] <= 0) return undefined;
  const ndc = divided(clip);
  return [...screenFromNdc(ndc, rectangle), minDepth + ndc[2] * (maxDepth - minDepth)];
}

/**
 * The point of the world that `project` takes to this x, y and depth.
 *
 * @example
 * const onNearPlane = unproject([x, y, 0], camera, canvas);
 */
export function unproject(place: ArrayLike<number>, camera: Camera, viewport: Viewport): Vector3 {
  const { minDepth, maxDepth, ...rectangle } = checkViewport(viewport);
  if (minDepth === maxDepth)
    throw badArgument('viewport.minDepth equals viewport.maxDepth, so depth tells nothing');
  const screen = pointFrom(place, 'place');
  const depth = (screen[2] - minDepth) / (maxDepth - minDepth);
  const point = worldFromNdc(rememberedCanonical(camera), [...ndcFromScreen(screen, rectangle), depth]);
  if (!point) throw badArgument(`the depth of place (${screen[2]}) lies at infinity or beyond`);
  return point;
}

/**
 * The line of sight through a place on the screen. It starts on the near plane, and its direction has unit
 * length.
 *
 * @example
 * const hit = scene.raycast(rayThroughPixel([x + 0.5, y + 0.5], camera, canvas));
 */
export function rayThroughPixel(place: ArrayLike<number>, camera: Camera, viewport: Viewport): Ray {
  const canonical = rememberedCanonical(camera);
  const ndc: Vector3 = [...ndcFromScreen(finiteNumbers(place, 2, 'place'), checkViewport(viewport)), 0];
  const origin = worldFromNdc(canonical, ndc);
  if (!origin)
    throw badArgument("the line of sight through place never meets the camera's oblique near plane");
  const inView = deeperAt(mat4d.inverse(canonical.projection), ndc);
  return { origin, direction: unit(times(mat4d.inverse(canonical.view), [...inView, 0])) };
}

/**
 * Where lines that run in these directions, by default the x, y and z axes, meet on the screen. A direction
 * whose lines are drawn parallel gives undefined.
 *
 * @example
 * const [x, y, z] = vanishingPoints(camera, canvas);
 */
export function vanishingPoints(
  camera: Camera,
  viewport: Viewport,
  directions: readonly ArrayLike<number>[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
): (Vector2 | undefined)[] {
  const [canonical, rectangle] = [canonicalCamera(camera), checkViewport(viewport)];
  return directions.map((direction, i) => {
    const clip = clipFromWorld(canonical, [...pointFrom(direction, `directions[${i}]`), 0]);
    const meets = Math.abs(clip[3]) > LEAST_W_SHARE * Math.hypot(clip[0], clip[1]);
    return meets ? screenFromNdc(divided(clip), rectangle) : undefined;
  });
}

/**
 * The eight corners of the view volume, in the world. Bit 0 of a corner's index is set on the right, bit 1
 * at the top and bit 2 on the far plane.
 *
 * @example
 * const nearPlane = viewVolumeCorners(camera).slice(0, 4);
 */
export function viewVolumeCorners(camera: Camera): Vector3[] {
  const canonical = canonicalCamera(camera);
  return VOLUME_CORNERS.map((ndc) => {
    const corner = worldFromNdc(canonical, ndc);
    if (!corner) throw badArgument('camera.projection has an endless view volume');
    return corner;
  });
}
