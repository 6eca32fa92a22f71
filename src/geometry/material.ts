/** Pixels by rows from the top: red, green, blue and alpha, a byte each, not premultiplied. */
export interface DecodedImage {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

export type TextureWrap = 'repeat' | 'clamp' | 'mirror';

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
  /** Linear red, green, blue and alpha. Vertex colours multiply it. */
  baseColor?: ArrayLike<number>;
  /** sRGB colour and linear alpha. */
  baseColorTexture?: Texture;
  /** Tangent-space normals: red to the image's right, green to its top. */
  normalTexture?: Texture;
  /** Scales the x and y of `normalTexture`. */
  normalScale?: number;
  /** From 0, a dielectric, to 1, a metal. */
  metallic?: number;
  /** From 0, a mirror, to 1, matt. */
  roughness?: number;
  /** Linear: roughness in green, metallic in blue. */
  metallicRoughnessTexture?: Texture;
  /** The linear red, green and blue that the surface gives off. */
  emissive?: ArrayLike<number>;
  /** sRGB colour. */
  emissiveTexture?: Texture;
  /** Shows the base colour as it is, whatever the lights. */
  unlit?: boolean;
  /** False: back faces are culled, unless the frame's `cull` says otherwise. */
  doubleSided?: boolean;
  /** 'opaque' ignores alpha, 'mask' cuts out what is below `alphaCutoff`, and 'blend' is see-through. */
  alphaMode?: 'opaque' | 'mask' | 'blend';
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
