// What a .zmin file says in JSON: its parts, meshes, materials, images and cameras. The checks give the types.

import { MAX_IMAGE_SIDE } from '../../mesh/check-material.ts';
import { ATTRIBUTE_COLOR, ATTRIBUTE_MATERIAL, ATTRIBUTE_UV } from '../../mesh/layout.ts';
import {
  type Check,
  choice,
  flag,
  InvalidValue,
  indexIn,
  listOf,
  maybe,
  objectOf,
  real,
  text,
  vector,
  whole,
} from '../json-checks.ts';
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
  }),
);

const positive = between(Number.MIN_VALUE, Infinity);
const size = between(0, Infinity);
const point = vector(3) as Check<[number, number, number]>;
const bounds = maybe(objectOf({ min: point, max: point }));

const MANIFEST = objectOf({
  /** Depth first, each before its children. */
  parts: listOf(
    objectOf({ name: text, depth: whole, transform: maybe(vector(16)), mesh: maybe(indexIn('meshes')) }),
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
      attributes: between(0, ATTRIBUTE_MATERIAL | ATTRIBUTE_UV | ATTRIBUTE_COLOR, whole),
      materials: listOf(indexIn('materials')),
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
      textures: objectOf({
        baseColorTexture: texture,
        normalTexture: texture,
        metallicRoughnessTexture: texture,
        emissiveTexture: texture,
      }),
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
