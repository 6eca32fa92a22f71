import { badArgument, describe, finite, finiteNumbers, oneOf, within } from '../arguments.ts';
import {
  ATTRIBUTE_SECOND_UV,
  ATTRIBUTE_TANGENT,
  ATTRIBUTE_UV,
  CLUSTER_CUT_OUT,
  CLUSTER_SEE_THROUGH,
  CLUSTER_SINGLE_SIDED,
} from './layout.ts';
import {
  type DecodedImage,
  FINISH_SLOTS,
  type Finish,
  MATERIAL_DEFAULTS,
  type Material,
  mapFinish,
  NO_FINISH,
  TEXTURE_SLOTS,
  type Texture,
  type TextureSlot,
} from './material.ts';
import type { ImageContent } from './mip-level.ts';
import type { PagedImage } from './pages.ts';
import type { Sliced } from './slices.ts';
import { type TiledImage, tiledImageOf } from './tiled-image.ts';

export const MAX_IMAGE_SIDE = 32767;
const WRAPS = ['repeat', 'clamp', 'mirror'] as const;
const ALPHA_MODES = ['opaque', 'mask', 'blend'] as const;
const SRGB_SLOTS: TextureSlot[] = [
  'baseColorTexture',
  'emissiveTexture',
  'sheenColorTexture',
  'specularColorTexture',
];
/** By a texture's `uvSet`. */
export const UV_ATTRIBUTES = [ATTRIBUTE_UV, ATTRIBUTE_SECOND_UV];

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
  alphaMode: (typeof ALPHA_MODES)[number];
  alphaCutoff: number;
  unlit: boolean;
  doubleSided: boolean;
  /** Most materials have none of their own. */
  finish: Finish | undefined;
  /** The flags of the clusters that have it. */
  clusterFlags: number;
  textures: Partial<Record<TextureSlot, CheckedTexture<Image>>>;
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
    uvSet: texture.uvSet ?? 0,
    isSrgb: content !== 'data',
    image,
  };
}

export function clusterFlagsOf({
  doubleSided,
  alphaMode,
  alphaCutoff,
  finish = NO_FINISH,
}: Pick<CheckedMaterial, 'doubleSided' | 'alphaMode' | 'alphaCutoff' | 'finish'>): number {
  return (
    (doubleSided ? 0 : CLUSTER_SINGLE_SIDED) |
    (alphaMode === 'mask' && alphaCutoff > 0 ? CLUSTER_CUT_OUT : 0) |
    (alphaMode === 'blend' || finish.transmission > 0 ? CLUSTER_SEE_THROUGH : 0)
  );
}

/** Those of a baked mesh's clusters must do for the material that they have in any variant. */
export function commonFlagsOf(flags: number[]): number {
  const inverted = flags.reduce((any, each) => any | (each ^ CLUSTER_SINGLE_SIDED), 0);
  return inverted ^ CLUSTER_SINGLE_SIDED;
}

function checkFinish(material: Material, owner: string): Finish | undefined {
  if (Object.keys(NO_FINISH).every((name) => material[name as keyof Finish] === undefined)) return undefined;
  return mapFinish((name, fallback, least, greatest) => {
    const given = material[name] ?? fallback;
    if (given === fallback) return fallback;
    if (typeof fallback === 'number') return within(given as number, least, greatest, `${owner}.${name}`);
    return finiteNumbers(given as number[], 3, `${owner}.${name}`).map((value, i) =>
      within(value, least, greatest, `${owner}.${name}[${i}]`),
    );
  }) as Finish;
}

/** The flags of the sets of texture coordinates that a mesh has. */
export function uvAttributesOf({ uvs, secondUvs }: { uvs?: unknown; secondUvs?: unknown }): number {
  return (uvs ? ATTRIBUTE_UV : 0) | (secondUvs ? ATTRIBUTE_SECOND_UV : 0);
}

/** A texture is left out if its coordinates are not among the `attributes`. */
export function* checkMaterial<Image>(
  material: Material,
  attributes: number,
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
    alphaMode,
    alphaCutoff,
    unlit: flag('unlit'),
    doubleSided: flag('doubleSided'),
    finish: checkFinish(material, name),
    clusterFlags: 0,
    textures: {},
  };
  checked.clusterFlags = clusterFlagsOf(checked);
  for (const slot of TEXTURE_SLOTS) {
    const texture = material[slot];
    if (!texture || !(attributes & UV_ATTRIBUTES[oneOf(texture.uvSet ?? 0, [0, 1], `${name}.${slot}.uvSet`)]))
      continue;
    const hasAlpha = slot === 'baseColorTexture' && alphaMode !== 'opaque';
    const content = hasAlpha ? 'color and alpha' : SRGB_SLOTS.includes(slot) ? 'color' : 'data';
    checked.textures[slot] = yield* checkTexture(texture, content, `${name}.${slot}`, prepare);
  }
  return checked;
}

/** What any of a mesh's materials has. */
export interface MaterialSummary {
  /** The flags of those that its textures read. */
  attributes: number;
  clusterFlags: number;
  hasFinish: boolean;
  hasFinishTextures: boolean;
  hasClearcoat: boolean;
  hasSheen: boolean;
  hasTransmission: boolean;
}

type Summarized = readonly Pick<CheckedMaterial<unknown>, 'textures' | 'finish' | 'clusterFlags'>[];

/** Each instance of a mesh asks, and a mesh may have thousands of materials. */
const summaries = new WeakMap<Summarized, MaterialSummary>();

export function summaryOf(materials: Summarized): MaterialSummary {
  const known = summaries.get(materials);
  if (known) return known;
  const summary = {
    attributes: 0,
    clusterFlags: 0,
    hasFinish: false,
    hasFinishTextures: false,
    hasClearcoat: false,
    hasSheen: false,
    hasTransmission: false,
  };
  for (const { textures, clusterFlags, finish = NO_FINISH } of materials) {
    for (const { uvSet } of Object.values(textures)) summary.attributes |= UV_ATTRIBUTES[uvSet];
    if (textures.normalTexture || textures.clearcoatNormalTexture) summary.attributes |= ATTRIBUTE_TANGENT;
    summary.clusterFlags |= clusterFlags;
    summary.hasFinishTextures ||= FINISH_SLOTS.some((slot) => textures[slot]);
    summary.hasFinish ||= finish !== NO_FINISH || summary.hasFinishTextures;
    summary.hasClearcoat ||= finish.clearcoat > 0;
    summary.hasSheen ||= finish.sheenColor.some((value) => value > 0);
    summary.hasTransmission ||= finish.transmission > 0;
  }
  summaries.set(materials, summary);
  return summary;
}
