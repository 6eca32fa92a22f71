import { checkOptions } from '../option-names.ts';

/** Pixels by rows from the top: red, green, blue and alpha, a byte each, not premultiplied. */
export interface DecodedImage {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

/** A CSS colour such as `'#fa0'`, `'teal'` or `'transparent'`, or sRGB red, green, blue and optional alpha from 0 to 1. */
export type Color = string | ArrayLike<number>;

export type TextureWrap = 'repeat' | 'clamp' | 'mirror';

/** An image, and how a mesh's `uvs` read it. */
export interface Texture {
  /** Textures that name the same object share one image. */
  image: DecodedImage;
  /** What lies outside 0..1 across the image. Default: 'repeat'. */
  wrapU?: TextureWrap;
  /** What lies outside 0..1 down the image. Default: 'repeat'. */
  wrapV?: TextureWrap;
  /** How magnified texels look. Default: 'linear'. */
  filter?: 'linear' | 'nearest';
  /** A column-major 2x3 matrix [a, b, c, d, e, f]: the image is read at (a u + c v + e, b u + d v + f). */
  transform?: ArrayLike<number>;
  /** With 1, it is read by the mesh's `secondUvs`. Default: 0. */
  uvSet?: 0 | 1;
}

/**
 * What a material may have for the studio look, as in glTF's extensions. The plain look shows none of it.
 *
 * @example
 * const glass: Material = { transmission: 1, roughness: 0, thickness: 0.1 };
 * const velvet: Material = { baseColor: [0.02, 0, 0.1], sheenColor: [0.4, 0.2, 1], sheenRoughness: 0.5 };
 */
export interface MaterialFinish {
  /** Linear: in red, the share of the environment's light that arrives. */
  occlusionTexture?: Texture;
  /** From 0, where that texture has no effect, to 1. Default: 1. */
  occlusionStrength?: number;
  /** The strength of a clear varnish over all else, from 0 to 1. Default: 0. */
  clearcoat?: number;
  /** Linear, in red. */
  clearcoatTexture?: Texture;
  /** Default: 0. */
  clearcoatRoughness?: number;
  /** Linear, in green. */
  clearcoatRoughnessTexture?: Texture;
  /** The varnish's own normals. Without them it is smooth, whatever `normalTexture` does. */
  clearcoatNormalTexture?: Texture;
  /** Default: 1. */
  clearcoatNormalScale?: number;
  /** The linear colour of a cloth's fibres, which shows towards its outline. Default: black, for none. */
  sheenColor?: ArrayLike<number>;
  /** sRGB colour. */
  sheenColorTexture?: Texture;
  /** Default: 0. */
  sheenRoughness?: number;
  /** In alpha. */
  sheenRoughnessTexture?: Texture;
  /** The strength of a dielectric's reflection, from 0 to 1. Default: 1. */
  specular?: number;
  /** In alpha. */
  specularTexture?: Texture;
  /** Tints what a dielectric reflects head-on. Linear. Default: white. */
  specularColor?: ArrayLike<number>;
  /** sRGB colour. */
  specularColorTexture?: Texture;
  /** The index of refraction. Default: 1.5. */
  ior?: number;
  /** The share of light that passes through, tinted by the base colour, in place of being scattered. Default: 0. */
  transmission?: number;
  /** Linear, in red. */
  transmissionTexture?: Texture;
  /** How far that light is refracted, in the mesh's units. Default: 0, for a thin wall. */
  thickness?: number;
  /** Linear, in green. */
  thicknessTexture?: Texture;
  /** What white light becomes within `attenuationDistance`. Linear. Default: white. */
  attenuationColor?: ArrayLike<number>;
  /** In the world's units. Default: `Infinity`. */
  attenuationDistance?: number;
}

/**
 * How a surface looks, in glTF's metallic-roughness model. Textures multiply their factors.
 *
 * @example
 * const brass: Material = { baseColor: [0.9, 0.6, 0.2, 1], metallic: 1, roughness: 0.3 };
 */
export interface Material extends MaterialFinish {
  name?: string;
  /** Linear red, green, blue and optional alpha. Vertex colours multiply it. Default: white. */
  baseColor?: ArrayLike<number>;
  /** sRGB colour and linear alpha. */
  baseColorTexture?: Texture;
  /** Tangent-space normals: red to the image's right, green to its top. */
  normalTexture?: Texture;
  /** Scales the x and y of `normalTexture`. Default: 1. */
  normalScale?: number;
  /** From 0, a dielectric, to 1, a metal. Default: 0. */
  metallic?: number;
  /** From 0, a mirror, to 1, matt. Default: 0.6. */
  roughness?: number;
  /** Linear: roughness in green, metallic in blue. */
  metallicRoughnessTexture?: Texture;
  /** The linear red, green and blue that the surface gives off. Default: black. */
  emissive?: ArrayLike<number>;
  /** sRGB colour. */
  emissiveTexture?: Texture;
  /** Shows the base colour as it is, whatever the lights. Default: false. */
  unlit?: boolean;
  /** False: back faces are culled, unless the render option `cull` says otherwise. Default: true. */
  doubleSided?: boolean;
  /** 'opaque', the default, ignores alpha; 'mask' cuts out what is below `alphaCutoff`; 'blend' is see-through. */
  alphaMode?: 'opaque' | 'mask' | 'blend';
  /** Default: 0.5. */
  alphaCutoff?: number;
}

/** What a material has where it says nothing. */
export const MATERIAL_DEFAULTS = Object.freeze({
  baseColor: Object.freeze([1, 1, 1, 1]),
  normalScale: 1,
  metallic: 0,
  roughness: 0.6,
  emissive: Object.freeze([0, 0, 0]),
  unlit: false,
  doubleSided: true,
  alphaMode: 'opaque',
  alphaCutoff: 0.5,
} as const satisfies Material);

type FinishSlot = Extract<keyof MaterialFinish, `${string}Texture`>;
type FinishFactor = Exclude<keyof MaterialFinish, FinishSlot>;

/** The default of each, and the least and the greatest that it or its channels may be. */
const FINISH_FACTORS = {
  occlusionStrength: [1, 0, 1],
  clearcoat: [0, 0, 1],
  clearcoatRoughness: [0, 0, 1],
  clearcoatNormalScale: [1, -Number.MAX_VALUE, Number.MAX_VALUE],
  sheenColor: [[0, 0, 0], 0, 1],
  sheenRoughness: [0, 0, 1],
  specular: [1, 0, 1],
  specularColor: [[1, 1, 1], 0, Number.MAX_VALUE],
  ior: [1.5, 1, 1000],
  transmission: [0, 0, 1],
  thickness: [0, 0, Number.MAX_VALUE],
  attenuationColor: [[1, 1, 1], 0, 1],
  attenuationDistance: [Infinity, Number.MIN_VALUE, Infinity],
} satisfies Record<FinishFactor, [number | number[], number, number]>;

export type Finish = { [Name in FinishFactor]: (typeof FINISH_FACTORS)[Name][0] };

/** Gives each factor the value that `convert` makes of its row in the table. */
export function mapFinish<Value>(
  convert: (name: FinishFactor, fallback: number | number[], least: number, greatest: number) => Value,
): Record<FinishFactor, Value> {
  const entries = Object.entries(FINISH_FACTORS).map(([name, [fallback, least, greatest]]) => [
    name,
    convert(name as FinishFactor, fallback, least, greatest),
  ]);
  return Object.fromEntries(entries);
}

export const NO_FINISH = mapFinish((_, fallback) => fallback) as Finish;

export const PLAIN_SLOTS = [
  'baseColorTexture',
  'normalTexture',
  'metallicRoughnessTexture',
  'emissiveTexture',
] as const;
export const FINISH_SLOTS = [
  'occlusionTexture',
  'clearcoatTexture',
  'clearcoatRoughnessTexture',
  'clearcoatNormalTexture',
  'sheenColorTexture',
  'sheenRoughnessTexture',
  'specularTexture',
  'specularColorTexture',
  'transmissionTexture',
  'thicknessTexture',
] as const satisfies FinishSlot[];
export const TEXTURE_SLOTS = [...PLAIN_SLOTS, ...FINISH_SLOTS] as const;
export type TextureSlot = (typeof TEXTURE_SLOTS)[number];

const MATERIAL_NAMES = [
  'name',
  'baseColor',
  'normalScale',
  'metallic',
  'roughness',
  'emissive',
  'unlit',
  'doubleSided',
  'alphaMode',
  'alphaCutoff',
  ...(Object.keys(FINISH_FACTORS) as FinishFactor[]),
  ...TEXTURE_SLOTS,
] as const;
const TEXTURE_NAMES = ['image', 'wrapU', 'wrapV', 'filter', 'transform', 'uvSet'] as const;

/** What is no object at all is left to the check of values. */
export function checkMaterialNames(material: Material, name: string): void {
  if (typeof material !== 'object' || material === null) return;
  checkOptions(material, MATERIAL_NAMES, name);
  for (const slot of TEXTURE_SLOTS) {
    const texture = material[slot];
    if (texture) checkOptions(texture, TEXTURE_NAMES, `${name}.${slot}`);
  }
}

export function srgbToLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function linearToSrgb(value: number): number {
  return value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055;
}
