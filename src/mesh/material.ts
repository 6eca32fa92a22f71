import { checkOptions } from '../option-names.ts';

/** Pixels by rows from the top: red, green, blue and alpha, a byte each, not premultiplied. */
export interface DecodedImage {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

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
}

/**
 * How a surface looks, in glTF's metallic-roughness model. Textures multiply their factors.
 *
 * @example
 * const brass: Material = { baseColor: [0.9, 0.6, 0.2, 1], metallic: 1, roughness: 0.3 };
 */
export interface Material {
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

export const TEXTURE_SLOTS = [
  'baseColorTexture',
  'normalTexture',
  'metallicRoughnessTexture',
  'emissiveTexture',
] as const satisfies (keyof Material)[];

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
  ...TEXTURE_SLOTS,
] as const;
const TEXTURE_NAMES = ['image', 'wrapU', 'wrapV', 'filter', 'transform'] as const;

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
