import { mat4d } from 'wgpu-matrix';
import object from '../../shaders/shared/object.wgsl';
import { emptyBounds, isEmpty } from '../geometry/bounds.ts';
import type { Sphere } from '../geometry/cluster-bounds.ts';
import { linearColor, parseColor } from '../scene/color.ts';
import { imageOf, includeImage, isAffine, type Transform } from '../scene/node-transform.ts';
import type { ObjectState } from '../scene/scene.ts';
import { roundingErrors, type StructValues } from './struct.ts';

const {
  OBJECT_DRAWN,
  OBJECT_MIRRORED,
  OBJECT_FLATTENED,
  OBJECT_ALWAYS_EXACT,
  OBJECT_HIGHLIGHTED,
  OBJECT_LAYER_SHIFT,
} = object.constants;

/** A transform counts as flattened, or singular, if it shrinks volumes below this share of what its size suggests. */
const FLATTENED_VOLUME = 1e-3;
const SINGULAR_VOLUME = 1e-12;

export const NO_SPHERE: Sphere = [0, 0, 0, -1];
/** Larger than any scene, yet far from overflowing a float when it is transformed. */
const ENDLESS_SPHERE: Sphere = [0, 0, 0, 1e24];

const DEFAULT_COLOR = parseColor('#d9d4c7', 'color');

/** At least the most that the transform stretches a length, by Gershgorin's theorem; exact without shear. */
function greatestStretch(m: Transform): number {
  const overlap = (a: number, b: number): number =>
    Math.abs(m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2]);
  const along = (column: number): number => overlap(column, 0) + overlap(column, 4) + overlap(column, 8);
  return Math.sqrt(Math.max(along(0), along(4), along(8)));
}

function transformFlags(m: Transform): number {
  const volume = mat4d.determinant(m as number[]) / greatestStretch(m) ** 3;
  const mirrored = volume < -SINGULAR_VOLUME ? OBJECT_MIRRORED : 0;
  const isRegular = isAffine(m) && Math.abs(volume) > SINGULAR_VOLUME;
  if (!isRegular) return mirrored | OBJECT_FLATTENED | OBJECT_ALWAYS_EXACT;
  return mirrored | (Math.abs(volume) <= FLATTENED_VOLUME ? OBJECT_FLATTENED : 0);
}

/** The fields of the shaders' `Object`. */
export function objectValues(state: ObjectState, meshRecord: number): StructValues {
  const { id, mesh, transform: m, color, layer, opacity, highlighted } = state;
  const [x, y, z, w] = imageOf(m, ...mesh.data.offset);
  return {
    rows: [m[0], m[4], m[8], x, m[1], m[5], m[9], y, m[2], m[6], m[10], z, m[3], m[7], m[11], w],
    translationLow: roundingErrors([x, y, z]),
    mesh: meshRecord,
    color: linearColor(color ?? DEFAULT_COLOR),
    id,
    opacity,
    flags:
      OBJECT_DRAWN |
      transformFlags(m) |
      (highlighted ? OBJECT_HIGHLIGHTED : 0) |
      (layer << OBJECT_LAYER_SHIFT),
  };
}

function projectedSphere({ mesh, transform }: ObjectState): Sphere {
  const box = emptyBounds();
  if (!includeImage(box, mesh.data.bounds, transform)) return ENDLESS_SPHERE;
  if (isEmpty(box)) return NO_SPHERE;
  const [x, y, z] = box.min.map((least, axis) => (least + box.max[axis]) / 2);
  return [x, y, z, Math.hypot(box.max[0] - x, box.max[1] - y, box.max[2] - z)];
}

export function worldSphere(state: ObjectState): Sphere {
  const { mesh, transform } = state;
  if (!isAffine(transform)) return projectedSphere(state);
  const { sphere, offset } = mesh.data;
  const [x, y, z] = imageOf(transform, sphere[0] + offset[0], sphere[1] + offset[1], sphere[2] + offset[2]);
  return [x, y, z, sphere[3] * greatestStretch(transform)];
}
