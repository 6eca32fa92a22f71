import { badArgument, describe, finite, finiteNumbers, oneOf, within } from '../arguments.ts';
import { CLUSTER_CUT_OUT, CLUSTER_SEE_THROUGH, CLUSTER_SINGLE_SIDED } from './layout.ts';
import {
  type DecodedImage,
  MATERIAL_DEFAULTS,
  type Material,
  TEXTURE_SLOTS,
  type Texture,
} from './material.ts';
import type { ImageContent } from './mip-level.ts';
import type { PagedImage } from './pages.ts';
import type { Sliced } from './slices.ts';
import { type TiledImage, tiledImageOf } from './tiled-image.ts';

export const MAX_IMAGE_SIDE = 32767;
const WRAPS = ['repeat', 'clamp', 'mirror'] as const;
const ALPHA_MODES = ['opaque', 'mask', 'blend'] as const;

export interface CheckedTexture<Image = TiledImage | PagedImage> extends Required<Omit<Texture, 'image'>> {
  image: Image;
  isSrgb: boolean;
}

/** A copy with every default filled in. Plain data. */
export interface CheckedMaterial<Image = TiledImage | PagedImage> {
  baseColor: number[];
  emissive: number[];
  metallic: number;
  roughness: number;
  normalScale: number;
  alphaCutoff: number;
  unlit: boolean;
  /** The flags of the clusters that have it. */
  clusterFlags: number;
  textures: Partial<Record<(typeof TEXTURE_SLOTS)[number], CheckedTexture<Image>>>;
}

export const NO_MATERIALS: readonly CheckedMaterial[] = [];

function checkImage(image: DecodedImage, name: string): void {
  if (!(image?.data instanceof Uint8Array || image?.data instanceof Uint8ClampedArray)) {
    throw badArgument(`${name} must have a width, a height and bytes as its data, like an ImageData`);
  }
  for (const side of ['width', 'height'] as const) {
    if (!Number.isInteger(within(image[side], 1, MAX_IMAGE_SIDE, `${name}.${side}`))) {
      throw badArgument(`${name}.${side} must be a whole number, not ${image[side]}`);
    }
  }
  const { width, height, data } = image;
  if (data.length !== 4 * width * height) {
    throw badArgument(
      `${name}.data has ${data.length} bytes, but ${width}x${height} RGBA pixels need ${4 * width * height}`,
    );
  }
}

/** Makes an image ready for drawing. Messages call it `name`. */
export type ImagePreparer<Image> = (
  image: DecodedImage,
  content: ImageContent,
  name: string,
) => Sliced<Image>;

export function* tileImage(image: DecodedImage, content: ImageContent, name: string): Sliced<TiledImage> {
  checkImage(image, name);
  return yield* tiledImageOf(image, content);
}

function* checkTexture<Image>(
  texture: Texture,
  content: ImageContent,
  name: string,
  prepare: ImagePreparer<Image>,
): Sliced<CheckedTexture<Image>> {
  const image = yield* prepare(texture.image, content, `${name}.image`);
  return {
    wrapU: oneOf(texture.wrapU ?? 'repeat', WRAPS, `${name}.wrapU`),
    wrapV: oneOf(texture.wrapV ?? 'repeat', WRAPS, `${name}.wrapV`),
    filter: oneOf(texture.filter ?? 'linear', ['linear', 'nearest'], `${name}.filter`),
    transform: finiteNumbers(texture.transform ?? [1, 0, 0, 1, 0, 0], 6, `${name}.transform`),
    isSrgb: content !== 'data',
    image,
  };
}

export function clusterFlagsOf({
  doubleSided,
  alphaMode,
  alphaCutoff,
}: Required<Pick<Material, 'doubleSided' | 'alphaMode' | 'alphaCutoff'>>): number {
  return (
    (doubleSided ? 0 : CLUSTER_SINGLE_SIDED) |
    (alphaMode === 'mask' && alphaCutoff > 0 ? CLUSTER_CUT_OUT : 0) |
    (alphaMode === 'blend' ? CLUSTER_SEE_THROUGH : 0)
  );
}

/** Textures are left out if there is nothing to place them by. */
export function* checkMaterial<Image>(
  material: Material,
  hasUvs: boolean,
  name: string,
  prepare: ImagePreparer<Image>,
): Sliced<CheckedMaterial<Image>> {
  if (typeof material !== 'object' || material === null) {
    throw badArgument(`${name} must be a material, not ${describe(material)}`);
  }
  type Key = keyof typeof MATERIAL_DEFAULTS;
  const given = <Name extends Key>(key: Name): NonNullable<Material[Name]> =>
    material[key] ?? (MATERIAL_DEFAULTS[key] as NonNullable<Material[Name]>);
  const flag = (key: 'unlit' | 'doubleSided'): boolean => {
    if (typeof given(key) === 'boolean') return given(key);
    throw badArgument(`${name}.${key} must be true or false, not ${describe(given(key))}`);
  };
  const color = (key: 'baseColor' | 'emissive', length: number): number[] =>
    finiteNumbers(given(key), length, `${name}.${key}`).map((value, i) =>
      within(value, 0, i === 3 ? 1 : Infinity, `${name}.${key}[${i}]`),
    );

  const alphaMode = oneOf(given('alphaMode'), ALPHA_MODES, `${name}.alphaMode`);
  const alphaCutoff = within(given('alphaCutoff'), 0, Infinity, `${name}.alphaCutoff`);
  const checked: CheckedMaterial<Image> = {
    baseColor: given('baseColor').length === 3 ? [...color('baseColor', 3), 1] : color('baseColor', 4),
    emissive: color('emissive', 3),
    metallic: within(given('metallic'), 0, 1, `${name}.metallic`),
    roughness: within(given('roughness'), 0, 1, `${name}.roughness`),
    normalScale: finite(given('normalScale'), `${name}.normalScale`),
    alphaCutoff,
    unlit: flag('unlit'),
    clusterFlags: clusterFlagsOf({ doubleSided: flag('doubleSided'), alphaMode, alphaCutoff }),
    textures: {},
  };
  const contents = {
    baseColorTexture: alphaMode === 'opaque' ? 'color' : 'color and alpha',
    normalTexture: 'data',
    metallicRoughnessTexture: 'data',
    emissiveTexture: 'color',
  } as const;
  for (const slot of hasUvs ? TEXTURE_SLOTS : []) {
    const texture = material[slot];
    if (texture)
      checked.textures[slot] = yield* checkTexture(texture, contents[slot], `${name}.${slot}`, prepare);
  }
  return checked;
}

/** What any of a mesh's materials has. */
export interface MaterialSummary {
  hasTextures: boolean;
  clusterFlags: number;
}

/** Each instance of a mesh asks, and a mesh may have thousands of materials. */
const summaries = new WeakMap<readonly CheckedMaterial[], MaterialSummary>();

export function summaryOf(materials: readonly CheckedMaterial[]): MaterialSummary {
  let summary = summaries.get(materials);
  if (!summary) {
    summary = {
      hasTextures: materials.some(({ textures }) => Object.keys(textures).length > 0),
      clusterFlags: materials.reduce((flags, { clusterFlags }) => flags | clusterFlags, 0),
    };
    summaries.set(materials, summary);
  }
  return summary;
}
