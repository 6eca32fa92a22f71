import object from '../../../shaders/common/object.wgsl';
import { roundingErrors, type StructValues } from '../../gpu/struct.ts';
import type { Sphere } from '../../mesh/cluster-bounds.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { ATTRIBUTE_COLOR } from '../../mesh/layout.ts';
import { DEFAULT_OBJECT_COLOR, linearColor } from '../../scene/color.ts';
import {
  greatestStretch,
  imageOf,
  includeImage,
  isAffine,
  isMirroring,
  relativeVolume,
  SINGULAR_VOLUME,
  type Transform,
} from '../../scene/node-transform.ts';
import type { ObjectState } from '../../scene/scene.ts';
import { emptyBounds, isEmpty } from '../../viewing/bounds.ts';
import type { MeshPlace } from './mesh-store.ts';

const {
  OBJECT_DRAWN,
  OBJECT_MIRRORED,
  OBJECT_FLATTENED,
  OBJECT_ALWAYS_EXACT,
  OBJECT_HIGHLIGHTED,
  OBJECT_HAS_COLOR,
  OBJECT_LAYER_SHIFT,
} = object.constants;

/** A transform counts as flattened if it shrinks volumes below this share of what its size suggests. */
const FLATTENED_VOLUME = 1e-3;

export const NO_SPHERE: Sphere = [0, 0, 0, -1];
/** Larger than any scene, yet far from overflowing a float when it is transformed. */
const ENDLESS_SPHERE: Sphere = [0, 0, 0, 1e24];

function transformFlags(m: Transform): number {
  const volume = relativeVolume(m);
  const mirrored = isMirroring(m, volume) ? OBJECT_MIRRORED : 0;
  const isRegular = isAffine(m) && Math.abs(volume) > SINGULAR_VOLUME;
  if (!isRegular) return mirrored | OBJECT_FLATTENED | OBJECT_ALWAYS_EXACT;
  return mirrored | (Math.abs(volume) <= FLATTENED_VOLUME ? OBJECT_FLATTENED : 0);
}

export function hasOwnColors({ materials, attributes }: Geometry): boolean {
  return materials.length > 0 || (attributes & ATTRIBUTE_COLOR) !== 0;
}

/** Linear. Where one colour has to stand for materials, as on a cap, it is that of the first plain one. */
export function objectColor({ color, mesh }: ObjectState): number[] {
  const material = color
    ? undefined
    : mesh.geometry.materials.find(({ textures }) => !textures.baseColorTexture);
  if (material) return material.baseColor.slice(0, 3);
  return linearColor(color ?? DEFAULT_OBJECT_COLOR);
}

/** The fields of the shaders' `Object`. */
export function objectValues(state: ObjectState, place: MeshPlace): StructValues {
  const { id, mesh, transform: m, layer, opacity, highlighted } = state;
  const [x, y, z, w] = imageOf(m, ...mesh.geometry.offset);
  return {
    rows: [m[0], m[4], m[8], x, m[1], m[5], m[9], y, m[2], m[6], m[10], z, m[3], m[7], m[11], w],
    translationLow: roundingErrors([x, y, z]),
    mesh: place.mesh,
    firstMaterial: place.firstMaterial,
    attributes: mesh.geometry.attributes,
    color: objectColor(state),
    id,
    opacity,
    flags:
      OBJECT_DRAWN |
      transformFlags(m) |
      (highlighted ? OBJECT_HIGHLIGHTED : 0) |
      (state.color || !hasOwnColors(mesh.geometry) ? OBJECT_HAS_COLOR : 0) |
      (layer << OBJECT_LAYER_SHIFT),
  };
}

function projectedSphere({ mesh, transform }: ObjectState): Sphere {
  const box = emptyBounds();
  if (!includeImage(box, mesh.geometry.bounds, transform)) return ENDLESS_SPHERE;
  if (isEmpty(box)) return NO_SPHERE;
  const [x, y, z] = box.min.map((least, axis) => (least + box.max[axis]) / 2);
  return [x, y, z, Math.hypot(box.max[0] - x, box.max[1] - y, box.max[2] - z)];
}

export function worldSphere(state: ObjectState): Sphere {
  const { mesh, transform } = state;
  if (!isAffine(transform)) return projectedSphere(state);
  const { sphere, offset } = mesh.geometry;
  const [x, y, z] = imageOf(transform, sphere[0] + offset[0], sphere[1] + offset[1], sphere[2] + offset[2]);
  return [x, y, z, sphere[3] * greatestStretch(transform)];
}
