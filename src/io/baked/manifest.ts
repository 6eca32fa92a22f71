// What a .zmin file says in JSON: its parts, meshes, materials, images, cameras and animations. The checks give the types.

import { MAX_IMAGE_SIDE } from '../../mesh/check-material.ts';
import { ATTRIBUTE_TANGENT } from '../../mesh/layout.ts';
import type { Light } from '../../mesh/lights.ts';
import { type Finish, mapFinish, TEXTURE_SLOTS, type TextureSlot } from '../../mesh/material.ts';
import {
  type Check,
  choice,
  flag,
  InvalidValue,
  indexIn,
  listOf,
  maybe,
  objectOf,
  or,
  real,
  text,
  vector,
  whole,
} from '../json-checks.ts';
import { faultOf, INTERPOLATIONS, PATH_WIDTHS } from '../motion.ts';
import { UNITS } from '../units.ts';
import { Damage } from './format.ts';

function between(least: number, greatest: number, check = real): Check<number> {
  return (value, place, root) => {
    const number = check(value, place, root);
    if (number >= least && number <= greatest) return number;
    throw new InvalidValue(place, `this must be from ${least} to ${greatest}, not ${number}`);
  };
}

const texture = maybe(
  objectOf({
    image: indexIn('images'),
    isSrgb: flag,
    wrapU: choice('repeat', 'clamp', 'mirror'),
    wrapV: choice('repeat', 'clamp', 'mirror'),
    filter: choice('linear', 'nearest'),
    transform: vector(6),
    uvSet: or(choice(0, 1), 0),
  }),
);

const positive = between(Number.MIN_VALUE, Infinity);
const size = between(0, Infinity);
const point = vector(3) as Check<[number, number, number]>;
const bounds = maybe(objectOf({ min: point, max: point }));

function channels(least: number, greatest: number): Check<number[]> {
  return (value, place, root) => listOf(between(least, greatest))(vector(3)(value, place, root), place, root);
}

const finish = objectOf(
  mapFinish((_, fallback, least, greatest) =>
    or<unknown, unknown>(
      typeof fallback === 'number' ? between(least, greatest) : channels(least, greatest),
      fallback,
    ),
  ),
) as Check<Finish>;

const textures = objectOf(
  Object.fromEntries(TEXTURE_SLOTS.map((slot) => [slot, texture])) as Record<TextureSlot, typeof texture>,
);

const glow = objectOf({
  type: choice('directional', 'point', 'spot'),
  color: channels(0, 1),
  intensity: size,
  range: maybe(positive),
  innerAngleDegrees: maybe(between(0, 90)),
  outerAngleDegrees: maybe(between(Number.MIN_VALUE, 90)),
});

/** It stands at its part's origin, and shines down its -z. */
const light: Check<Light> = (value, place, root) => {
  const given = glow(value, place, root);
  if ((given.innerAngleDegrees ?? 0) > (given.outerAngleDegrees ?? 45))
    throw new InvalidValue(place, 'its inner angle is the wider one');
  return { ...given, position: [0, 0, 0], direction: [0, 0, -1] };
};

const keys = objectOf({
  animation: text,
  isDefault: flag,
  path: choice('translation', 'rotation', 'scale'),
  interpolation: choice(...INTERPOLATIONS),
  times: listOf(real),
  values: listOf(real),
});

const track: typeof keys = (value, place, root) => {
  const given = keys(value, place, root);
  const fault = faultOf(given, PATH_WIDTHS[given.path]);
  if (fault) throw new InvalidValue(place, fault);
  return given;
};

const motion = objectOf({
  rest: objectOf({ translation: maybe(vector(3)), rotation: maybe(vector(4)), scale: maybe(vector(3)) }),
  tracks: listOf(track),
});

const MANIFEST = objectOf({
  /** Depth first, each before its children. */
  parts: listOf(
    objectOf({
      name: text,
      depth: whole,
      transform: maybe(vector(16)),
      mesh: maybe(indexIn('meshes')),
      light: maybe(light),
      motion: maybe(motion),
    }),
  ),
  meshes: listOf(
    objectOf({
      sourceTriangles: whole,
      drawnTriangles: whole,
      exactClusters: whole,
      hasLinesOrPoints: flag,
      isCrackedSolid: flag,
      bounds,
      offset: point,
      levelsSphere: vector(4) as Check<[number, number, number, number]>,
      positionStep: size,
      uvStep: size,
      droppedNormalBits: between(0, 15, whole),
      attributes: between(0, 2 * ATTRIBUTE_TANGENT - 1, whole),
      materials: listOf(indexIn('materials')),
      /** Those in which it has other materials. */
      variants: listOf(objectOf({ name: text, materials: listOf(indexIn('materials')) })),
      /** In base64: a link to each page that nothing coarser replaces. */
      roots: text,
    }),
  ),
  materials: listOf(
    objectOf({
      name: maybe(text),
      baseColor: vector(4),
      emissive: vector(3),
      metallic: between(0, 1),
      roughness: between(0, 1),
      normalScale: real,
      alphaMode: choice('opaque', 'mask', 'blend'),
      alphaCutoff: size,
      unlit: flag,
      doubleSided: flag,
      finish: maybe(finish),
      textures,
    }),
  ),
  images: listOf(
    objectOf({
      width: between(1, MAX_IMAGE_SIDE, whole),
      height: between(1, MAX_IMAGE_SIDE, whole),
      /** In base64: a link to the page of its last mip level. */
      root: text,
    }),
  ),
  cameras: listOf(
    objectOf({
      name: text,
      type: choice('perspective', 'orthographic'),
      transform: vector(16),
      near: real,
      far: maybe(real),
      aspect: maybe(positive),
      /** The field of view in degrees, or the height of an orthographic camera. */
      extent: real,
    }),
  ),
  unit: maybe(choice(...UNITS)),
  variants: listOf(text),
  animations: listOf(objectOf({ name: text, durationSeconds: size })),
  /** Of the finest level, over all instances. */
  measures: objectOf({
    objects: whole,
    triangles: whole,
    lines: whole,
    points: whole,
    area: size,
    bounds,
    /** The coarsest step of any mesh's grid, in the model's units. */
    precision: size,
  }),
});

export type Manifest = ReturnType<typeof MANIFEST>;

export function readManifest(bytes: Uint8Array): Manifest {
  try {
    const json = JSON.parse(new TextDecoder().decode(bytes));
    const manifest = MANIFEST(json, '', json);
    const { parts } = manifest;
    const isTree = parts.every(({ depth }, i) =>
      i === 0 ? depth === 0 : depth > 0 && depth <= parts[i - 1].depth + 1,
    );
    if (parts.length === 0 || !isTree) throw new InvalidValue('parts', 'these do not make one tree');
    return manifest;
  } catch (cause) {
    throw new Damage(cause instanceof InvalidValue ? `${cause.place}: ${cause.message}` : 'it is not JSON', {
      cause,
    });
  }
}
