import { mat4d } from 'wgpu-matrix';
import {
  ascending,
  badArgument,
  finite,
  finiteArray,
  finiteNumbers,
  oneOf,
  positive,
  within,
} from '../arguments.ts';
import { checkOptions, checkSpelling } from '../option-names.ts';
import { type Conventions, toConventions } from './conventions.ts';
import { matrixFromRows, RADIANS_PER_DEGREE, scaled, sineAndCosine, type Vector2 } from './matrix.ts';

export const PROJECTION_KINDS = ['perspective', 'parallel'] as const;
export const DEPTH_SCALES = { cavalier: 1, cabinet: 0.5 };
const SIDES = ['left', 'right', 'bottom', 'top'] as const;
const SHARED_NAMES = ['near', 'far', 'depth', 'handedness'] as const;

export type ProjectionKind = (typeof PROJECTION_KINDS)[number];

/** A rectangle in the units of the model, with y up. */
export interface ViewWindow {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** Distances from the eye along the view axis. */
export interface PerspectivePlanes {
  near: number;
  /** Left out, or `Infinity`: there is no far plane. */
  far?: number;
}

export interface PerspectiveOptions extends PerspectivePlanes, Conventions {
  /** The angle between the top and the bottom of the picture. */
  fovYDegrees: number;
  /** Width over height. */
  aspect: number;
}

/** The window lies in the near plane. */
export interface FrustumOptions extends ViewWindow, PerspectivePlanes, Conventions {}

/** A window centred on the view axis, or one given by its sides; all in the units of the model. */
export type OrthographicOptions = Conventions & { near: number; far: number } & (
    | { height: number; aspect: number }
    | ViewWindow
  );

export type ObliqueOptions = OrthographicOptions & {
  /** The drawn length of a unit of depth: 1 for `cavalier`, 0.5 for `cabinet`. */
  depthScale: number | keyof typeof DEPTH_SCALES;
  /** The way depth recedes, counter-clockwise from the right. Default: 45. */
  recedingDegrees?: number;
  /** From the eye to the plane of the window, in which nothing is displaced. Default: 0. */
  planeDistance?: number;
};

export function checkWindow(window: ViewWindow, prefix = ''): ViewWindow {
  const [left, right, bottom, top] = SIDES.map((side) => finite(window?.[side], prefix + side));
  ascending(left, right, `${prefix}left`, `${prefix}right`);
  ascending(bottom, top, `${prefix}bottom`, `${prefix}top`);
  return { left, right, bottom, top };
}

function centredWindow(halfHeight: number, aspect: number): ViewWindow {
  const right = halfHeight * positive(aspect, 'aspect');
  return { left: -right, right, bottom: -halfHeight, top: halfHeight };
}

/** The window at a distance of 1. */
export function windowOfLens({
  fovYDegrees,
  aspect,
}: Pick<PerspectiveOptions, 'fovYDegrees' | 'aspect'>): ViewWindow {
  if (positive(fovYDegrees, 'fovYDegrees') >= 180) {
    throw badArgument(`fovYDegrees must be less than 180, not ${fovYDegrees}`);
  }
  return centredWindow(Math.tan((fovYDegrees * RADIANS_PER_DEGREE) / 2), aspect);
}

/** Inverting it takes products of its entries. */
function computable(projection: Float64Array): Float64Array {
  if (projection.every((entry) => Number.isFinite(entry * entry))) return projection;
  throw badArgument('the window, near and far are too large or too small to compute with');
}

/** The perspective through a window at this distance from the eye. A negative one turns the picture over. */
export function throughWindow(
  { left, right, bottom, top }: ViewWindow,
  distance: number,
  { near, far = Infinity }: PerspectivePlanes,
): Float64Array {
  ascending(positive(near, 'near'), far === Infinity ? far : finite(far, 'far'), 'near', 'far');
  const [width, height] = [right - left, top - bottom];
  const stretch = far === Infinity ? 1 : far / (far - near);
  return computable(
    matrixFromRows([
      [(2 * distance) / width, 0, (left + right) / width, 0],
      [0, (2 * distance) / height, (bottom + top) / height, 0],
      [0, 0, -stretch, -stretch * near],
      [0, 0, -1, 0],
    ]),
  );
}

/**
 * A perspective projection.
 *
 * @example
 * const projection = perspective({ fovYDegrees: 45, aspect: 16 / 9, near: 0.1, far: 1000 });
 */
export function perspective(options: PerspectiveOptions): Float64Array {
  checkSpelling(options, SHARED_NAMES, 'perspective');
  return toConventions(throughWindow(windowOfLens(options), 1, options), options);
}

/**
 * A perspective projection whose window need not be centred on the view axis.
 *
 * @example
 * const projection = frustum({ left: -0.2, right: 0.1, bottom: 0, top: 0.2, near: 0.5, far: 100 });
 */
export function frustum(options: FrustumOptions): Float64Array {
  checkSpelling(options, SHARED_NAMES, 'frustum');
  return toConventions(throughWindow(checkWindow(options), options.near, options), options);
}

function upright(options: OrthographicOptions): Float64Array {
  const { near, far } = options;
  ascending(finite(near, 'near'), finite(far, 'far'), 'near', 'far');
  const { left, right, bottom, top } =
    'left' in options
      ? checkWindow(options)
      : centredWindow(positive(options.height, 'height') / 2, options.aspect);
  return computable(mat4d.ortho(left, right, bottom, top, near, far));
}

/**
 * A parallel projection along the view axis. `near` may be zero or negative.
 *
 * @example
 * const projection = orthographic({ height: 2, aspect: 16 / 9, near: 0, far: 10 });
 */
export function orthographic(options: OrthographicOptions): Float64Array {
  checkSpelling(options, SHARED_NAMES, 'orthographic');
  return toConventions(upright(options), options);
}

/** How far right and up a point is drawn for each unit of depth. */
export function recession(depthScale: number, recedingDegrees = 45): Vector2 {
  const [sine, cosine] = sineAndCosine(finite(recedingDegrees, 'recedingDegrees'));
  return scaled<Vector2>([cosine, sine], within(depthScale, 0, Infinity, 'depthScale'));
}

/** Moves a point of view space by `[x, y]` for each unit that it lies beyond this distance. */
export function shearAbout(distance: number, [x, y]: Vector2): Float64Array {
  return matrixFromRows([
    [1, 0, -x, -x * distance],
    [0, 1, -y, -y * distance],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ]);
}

/**
 * A parallel projection at a slant. What faces the camera keeps its shape, and depth recedes at an angle.
 *
 * @example
 * const projection = oblique({ height: 4, aspect, near: 0, far: 10, planeDistance: 5, depthScale: 'cabinet' });
 */
export function oblique(options: ObliqueOptions): Float64Array {
  checkOptions(
    options,
    ['height', 'aspect', 'depthScale', 'recedingDegrees', 'planeDistance', ...SIDES, ...SHARED_NAMES],
    'oblique',
  );
  const { depthScale, recedingDegrees, planeDistance = 0 } = options;
  const scale =
    typeof depthScale === 'string'
      ? DEPTH_SCALES[oneOf(depthScale, ['cavalier', 'cabinet'], 'depthScale')]
      : depthScale;
  const shear = shearAbout(finite(planeDistance, 'planeDistance'), recession(scale, recedingDegrees));
  return toConventions(mat4d.multiply(upright(options), shear), options);
}

/**
 * Magnifies the picture of any projection, without moving the eye. The place `anchorNdc` stays where it is.
 *
 * @example
 * const closer = { ...camera, projection: zoom(camera.projection, 2) };
 */
export function zoom(
  projection: ArrayLike<number>,
  factor: number,
  anchorNdc: ArrayLike<number> = [0, 0],
): Float64Array {
  const shift = 1 - positive(factor, 'factor');
  const [x, y] = finiteNumbers(anchorNdc, 2, 'anchorNdc');
  const magnify = mat4d.scale(mat4d.translation([shift * x, shift * y, 0]), [factor, factor, 1]);
  return mat4d.multiply(magnify, finiteArray(projection, 16, 'projection'));
}
