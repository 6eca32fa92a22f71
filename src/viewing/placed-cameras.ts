// Cameras whose projection point and view plane are placed apart from each other.

import { mat4d, vec3d } from 'wgpu-matrix';
import { ascending, badArgument, describe, finite, oneOf } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import { axesOf, type BuiltCamera, backOf, type ViewPlane, viewFromAxes, viewFromPlane } from './camera.ts';
import { mixed, pointFrom, scaled, times, unit, type Vector3 } from './matrix.ts';
import { checkPose, type PoseInput } from './pose.ts';
import {
  checkWindow,
  orthographic,
  type PerspectivePlanes,
  PROJECTION_KINDS,
  type ProjectionKind,
  shearAbout,
  throughWindow,
  type ViewWindow,
  windowOfLens,
} from './projections.ts';
import { frontFor } from './standard-views.ts';

/** Below this sine, two directions count as one. */
const LEAST_SINE = 1e-12;

/** All but the view plane itself is in that plane's u, v, n coordinates. */
export interface PhigsOptions extends ViewPlane {
  kind: ProjectionKind;
  /** The eye. Parallel projectors run as the line from it to the centre of the window. */
  projectionPoint: ArrayLike<number>;
  window: ViewWindow;
  /** The n of the window's plane. Default: 0. */
  viewPlane?: number;
  /** The n of the nearest points that are drawn. */
  frontPlane: number;
  /** The n of the farthest. Under perspective it may be `-Infinity`. */
  backPlane: number;
}

/**
 * The camera of a PHIGS view specification. Its view volume goes to the canonical one: x and y from -1 to 1,
 * and depth from 0 at the front plane to 1 at the back.
 *
 * @example
 * const camera = phigsCamera({
 *   kind: 'perspective', referencePoint: [0, 0, 0], normal: [0, 0, 1], projectionPoint: [2, 1, 8],
 *   window: { left: -2, right: 2, bottom: -1, top: 1 }, frontPlane: 3, backPlane: -3,
 * });
 */
export function phigsCamera(options: PhigsOptions): BuiltCamera {
  checkOptions(
    options,
    [
      'kind',
      'referencePoint',
      'normal',
      'up',
      'projectionPoint',
      'window',
      'viewPlane',
      'frontPlane',
      'backPlane',
    ],
    'phigsCamera',
  );
  const isParallel = oneOf(options.kind, PROJECTION_KINDS, 'kind') === 'parallel';
  const [u, v, n] = pointFrom(options.projectionPoint, 'projectionPoint');
  const { left, right, bottom, top } = checkWindow(options.window, 'window.');
  const { frontPlane, backPlane, viewPlane = 0 } = options;
  if (isParallel || backPlane !== -Infinity) finite(backPlane, 'backPlane');
  ascending(backPlane, finite(frontPlane, 'frontPlane'), 'backPlane', 'frontPlane');
  const distance = n - finite(viewPlane, 'viewPlane');
  if (distance === 0) throw badArgument(`projectionPoint lies in the view plane (n = ${n})`);

  const view = mat4d.multiply(mat4d.translation([-u, -v, -n]), viewFromPlane(options));
  const window = { left: left - u, right: right - u, bottom: bottom - v, top: top - v };
  const planes = { near: n - frontPlane, far: n - backPlane };
  if (!isParallel) {
    ascending(frontPlane, n, 'frontPlane', "projectionPoint's n");
    return { view, projection: throughWindow(window, distance, planes) };
  }
  const [x, y] = [window.left + window.right, window.bottom + window.top].map((sum) => -sum / 2 / distance);
  return {
    view,
    projection: mat4d.multiply(orthographic({ ...window, ...planes }), shearAbout(distance, [x, y])),
  };
}

export interface ScreenCameraOptions extends PerspectivePlanes {
  eye: ArrayLike<number>;
  /** Three corners, in the world, of the rectangle or parallelogram that the picture fills. */
  screen: Record<'bottomLeft' | 'bottomRight' | 'topLeft', ArrayLike<number>>;
}

/**
 * The perspective from any eye through a screen placed anywhere. With the real screen and the viewer's
 * tracked head it is a fish tank. `near` and `far` are measured along the screen's normal.
 *
 * @example
 * const screen = { bottomLeft: [-0.3, -0.2, 0], bottomRight: [0.3, -0.2, 0], topLeft: [-0.3, 0.2, 0] };
 * const camera = screenCamera({ eye: [0.1, 0, 0.6], screen, near: 0.05 });
 */
export function screenCamera(options: ScreenCameraOptions): BuiltCamera {
  checkOptions(options, ['eye', 'screen', 'near', 'far'], 'screenCamera');
  const eye = pointFrom(options.eye, 'eye');
  const corners = (['bottomLeft', 'bottomRight', 'topLeft'] as const).map((name) =>
    pointFrom(options.screen?.[name], `screen.${name}`),
  );
  const [across, upward] = [corners[1], corners[2]].map((corner) => unit(mixed(corner, 1, corners[0], -1)));
  const normal = vec3d.cross(across, upward);
  if (!(vec3d.length(normal) > LEAST_SINE)) throw badArgument('screen is empty: its corners lie on one line');
  const back = unit(normal);
  const sine = vec3d.dot(back, unit(mixed(eye, 1, corners[0], -1)));
  if (sine < -LEAST_SINE) throw badArgument('eye lies behind the screen');
  if (!(sine > LEAST_SINE)) throw badArgument("eye lies in the screen's plane");

  const view = viewFromAxes({ right: across, up: unit(vec3d.cross(back, across)), back }, eye);
  const [[left, bottom, z], [right], [topLeftX, top]] = corners.map((corner) => times(view, corner));
  const lean = (topLeftX - left) / (top - bottom);
  const straighten = mat4d.identity();
  straighten[4] = -lean;
  const window = { left: left - lean * bottom, right: right - lean * bottom, bottom, top };
  return { view, projection: mat4d.multiply(throughWindow(window, -z, options), straighten) };
}

export interface PointPerspectiveOptions extends PoseInput, PerspectivePlanes {
  /** How many of the model's three axes meet the picture plane, and so have a vanishing point. */
  points: 1 | 2 | 3;
  /** Of the lens before it is shifted. */
  fovYDegrees: number;
  aspect: number;
}

function picturePlaneNormal(points: number, toEye: Vector3, up: Vector3): Vector3 {
  if (points === 3) return toEye;
  if (points === 2) {
    const level = mixed(toEye, 1, up, -vec3d.dot(toEye, up));
    if (vec3d.length(level) > LEAST_SINE) return unit(level);
    throw badArgument('eye is straight above or below target, which an upright picture plane cannot show');
  }
  if (points !== 1) throw badArgument(`points must be 1, 2 or 3, not ${describe(points)}`);
  const front = frontFor(up);
  const sides = [front, unit(vec3d.cross(up, front)), up].flatMap((axis) => [axis, scaled(axis, -1)]);
  return sides.reduce((best, side) => (vec3d.dot(side, toEye) > vec3d.dot(best, toEye) ? side : best));
}

/**
 * One-, two- or three-point perspective. The picture plane is parallel to the side of the model that faces
 * the eye most, or upright, or square to the line of sight. A shift of the lens keeps the target in the middle.
 *
 * @example
 * const camera = pointPerspective({ points: 2, eye: [6, 4, 8], target: [0, 1, 0], fovYDegrees: 40, aspect, near: 0.1 });
 */
export function pointPerspective(options: PointPerspectiveOptions): BuiltCamera {
  checkOptions(
    options,
    ['points', 'eye', 'target', 'up', 'fovYDegrees', 'aspect', 'near', 'far'],
    'pointPerspective',
  );
  const { eye, target, up } = checkPose(options);
  const view = viewFromAxes(axesOf(picturePlaneNormal(options.points, backOf(eye, target), up), up), eye);
  const [x, y, z] = times(view, target);
  const lens = throughWindow(windowOfLens(options), 1, options);
  return { view, projection: mat4d.multiply(lens, shearAbout(0, [x / z, y / z])) };
}
