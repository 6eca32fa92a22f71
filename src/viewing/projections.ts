import { mat4d } from 'wgpu-matrix';
import { ascending, badArgument, finite, positive } from '../arguments.ts';

export interface PerspectiveOptions {
  /** The angle between the top and the bottom of the picture. */
  fovYDegrees: number;
  /** Width over height. */
  aspect: number;
  near: number;
  /** Left out, or `Infinity`: there is no far plane. */
  far?: number;
}

/**
 * A perspective projection.
 *
 * @example
 * const projection = perspective({ fovYDegrees: 45, aspect: 16 / 9, near: 0.1, far: 1000 });
 */
export function perspective({ fovYDegrees, aspect, near, far = Infinity }: PerspectiveOptions): Float64Array {
  if (positive(fovYDegrees, 'fovYDegrees') >= 180) {
    throw badArgument(`fovYDegrees must be less than 180, not ${fovYDegrees}`);
  }
  ascending(positive(near, 'near'), far === Infinity ? far : finite(far, 'far'), 'near', 'far');
  return mat4d.perspective((fovYDegrees * Math.PI) / 180, positive(aspect, 'aspect'), near, far);
}

/** A window centred on the view axis, or one given by its sides; all in the units of the model. */
export type OrthographicOptions = { near: number; far: number } & (
  | { height: number; aspect: number }
  | { left: number; right: number; bottom: number; top: number }
);

/**
 * A parallel projection along the view axis. `near` may be zero or negative.
 *
 * @example
 * const projection = orthographic({ height: 2, aspect: 16 / 9, near: 0, far: 10 });
 */
export function orthographic(options: OrthographicOptions): Float64Array {
  const { near, far } = options;
  ascending(finite(near, 'near'), finite(far, 'far'), 'near', 'far');
  if ('left' in options) {
    const { left, right, bottom, top } = options;
    ascending(finite(left, 'left'), finite(right, 'right'), 'left', 'right');
    ascending(finite(bottom, 'bottom'), finite(top, 'top'), 'bottom', 'top');
    return mat4d.ortho(left, right, bottom, top, near, far);
  }
  const top = positive(options.height, 'height') / 2;
  const right = top * positive(options.aspect, 'aspect');
  return mat4d.ortho(-right, right, -top, top, near, far);
}
