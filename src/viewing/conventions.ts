import { oneOf } from '../arguments.ts';
import { matrixFromRows, mixed, row, scaled, type Vector4 } from './matrix.ts';

const DEPTH_CONVENTIONS = ['zero-to-one', 'negative-one-to-one', 'reversed'] as const;
const HANDEDNESSES = ['right', 'left'] as const;
export const WINDINGS = ['counter-clockwise', 'clockwise'] as const;

/** Clip depth from the near plane to the far one: 0 to 1 as in WebGPU, -1 to 1 as in OpenGL, or 1 to 0. */
export type DepthConvention = (typeof DEPTH_CONVENTIONS)[number];
/** With x to the right and y up, a right-handed camera looks down -z and a left-handed one down +z. */
export type Handedness = (typeof HANDEDNESSES)[number];
export type Winding = (typeof WINDINGS)[number];

/** How a camera's matrices are to be read. */
export interface Conventions {
  /** Default: `zero-to-one`. */
  depth?: DepthConvention;
  /** Default: `right`. */
  handedness?: Handedness;
}

/** Clip depth at the near and the far plane. */
const DEPTH_ENDS = { 'zero-to-one': [0, 1], 'negative-one-to-one': [-1, 1], reversed: [1, 0] };

/** `prefix` goes before a parameter's name in an error. */
export function checkConventions({ depth, handedness }: Conventions, prefix = ''): Required<Conventions> {
  return {
    depth: oneOf(depth ?? 'zero-to-one', DEPTH_CONVENTIONS, `${prefix}depth`),
    handedness: oneOf(handedness ?? 'right', HANDEDNESSES, `${prefix}handedness`),
  };
}

function rewritten(
  projection: Float64Array,
  handedness: Handedness,
  depthRow: (z: Vector4, w: Vector4) => Vector4,
): Float64Array {
  const [x, y, z, w] = [0, 1, 2, 3].map((i) => row(projection, i));
  const rows = [x, y, depthRow(z, w), w];
  if (handedness === 'left') for (const each of rows) each[2] = -each[2];
  return matrixFromRows(rows);
}

/** Rewrites a right-handed projection whose depth runs from 0 to 1. */
export function toConventions(projection: Float64Array, conventions: Conventions): Float64Array {
  const { depth, handedness } = checkConventions(conventions);
  const [near, far] = DEPTH_ENDS[depth];
  return rewritten(projection, handedness, (z, w) => mixed(z, far - near, w, near));
}

/** Undoes `toConventions`. */
export function fromConventions(
  projection: Float64Array,
  { depth, handedness }: Required<Conventions>,
): Float64Array {
  const [near, far] = DEPTH_ENDS[depth];
  return rewritten(projection, handedness, (z, w) => scaled(mixed(z, 1, w, -near), 1 / (far - near)));
}
