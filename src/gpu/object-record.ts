import object from '../../shaders/shared/object.wgsl';
import type { Sphere } from '../geometry/cluster-bounds.ts';
import { linearColor, parseColor } from '../scene/color.ts';
import type { ObjectState } from '../scene/scene.ts';
import { roundingErrors, type StructValues } from './struct.ts';

const { OBJECT_DRAWN, OBJECT_MIRRORED, OBJECT_FLATTENED } = object.constants;

/** A transform counts as flattened if it shrinks volumes below this share of what its size suggests. */
const FLATTENED_VOLUME = 1e-3;

const DEFAULT_COLOR = parseColor('#d9d4c7', 'color');

type Matrix = ObjectState['transform'];

function transformed(m: Matrix, x: number, y: number, z: number): [number, number, number] {
  return [
    m[0] * x + m[4] * y + m[8] * z + m[12],
    m[1] * x + m[5] * y + m[9] * z + m[13],
    m[2] * x + m[6] * y + m[10] * z + m[14],
  ];
}

/** At least the most that the transform stretches a length, by Gershgorin's theorem; exact without shear. */
function greatestStretch(m: Matrix): number {
  const overlap = (a: number, b: number): number =>
    Math.abs(m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2]);
  const along = (column: number): number => overlap(column, 0) + overlap(column, 4) + overlap(column, 8);
  return Math.sqrt(Math.max(along(0), along(4), along(8)));
}

function flagsOf(m: Matrix): number {
  const determinant =
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
    m[4] * (m[1] * m[10] - m[2] * m[9]) +
    m[8] * (m[1] * m[6] - m[2] * m[5]);
  const isFlattened = Math.abs(determinant) <= FLATTENED_VOLUME * greatestStretch(m) ** 3;
  return OBJECT_DRAWN | (determinant < 0 ? OBJECT_MIRRORED : 0) | (isFlattened ? OBJECT_FLATTENED : 0);
}

/** The fields of the shaders' `Object`. */
export function objectValues(
  { id, mesh, transform: m, color }: ObjectState,
  meshRecord: number,
): StructValues {
  const t = transformed(m, ...mesh.data.offset);
  return {
    rows: [m[0], m[4], m[8], t[0], m[1], m[5], m[9], t[1], m[2], m[6], m[10], t[2]],
    translationLow: roundingErrors(t),
    mesh: meshRecord,
    color: linearColor(color ?? DEFAULT_COLOR),
    id,
    flags: flagsOf(m),
  };
}

export function worldSphere({ mesh: { data }, transform }: ObjectState): Sphere {
  const { sphere, offset } = data;
  const [x, y, z] = transformed(
    transform,
    sphere[0] + offset[0],
    sphere[1] + offset[1],
    sphere[2] + offset[2],
  );
  return [x, y, z, sphere[3] * greatestStretch(transform)];
}
