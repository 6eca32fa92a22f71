// From three.js's materials and textures to ours.

import {
  BackSide,
  type Color,
  DoubleSide,
  type MeshPhysicalMaterial,
  MirroredRepeatWrapping,
  NearestFilter,
  RepeatWrapping,
  RGBAFormat,
  SRGBColorSpace,
  type Material as ThreeMaterial,
  type Texture as ThreeTexture,
} from 'three';
import {
  type DecodedImage,
  linearToSrgb,
  type Material,
  type Texture,
  type TextureSlot,
  type TextureWrap,
} from '../mesh/material.ts';

/** Says what keeps a mesh with three.js. */
export class NotTaken extends Error {}

type Physical = ThreeMaterial & Partial<Omit<MeshPhysicalMaterial, keyof ThreeMaterial>>;

const KINDS = /^Mesh(Basic|Lambert|Standard|Physical)(Node)?Material$/;
/** Each changes the look in a way that our surfaces cannot carry. */
const LACKED = [
  'transparent',
  'transmission',
  'wireframe',
  'alphaHash',
  'alphaMap',
  'envMap',
  'lightMap',
  'bumpMap',
  'displacementMap',
  'specularMap',
  'clearcoatNormalMap',
  'iridescence',
  'anisotropy',
  'normalMapType',
  'polygonOffset',
  'stencilWrite',
] as const;
const NEEDED = ['fog', 'depthTest', 'depthWrite', 'colorWrite', 'visible'] as const;
export const MAPS = {
  baseColorTexture: 'map',
  normalTexture: 'normalMap',
  emissiveTexture: 'emissiveMap',
  occlusionTexture: 'aoMap',
  clearcoatTexture: 'clearcoatMap',
  clearcoatRoughnessTexture: 'clearcoatRoughnessMap',
  sheenColorTexture: 'sheenColorMap',
  sheenRoughnessTexture: 'sheenRoughnessMap',
  specularTexture: 'specularIntensityMap',
  specularColorTexture: 'specularColorMap',
} as const satisfies Partial<Record<TextureSlot, keyof Physical>>;
const WRAPS: Record<number, TextureWrap> = { [RepeatWrapping]: 'repeat', [MirroredRepeatWrapping]: 'mirror' };

function pixelsOf({ image, format, premultiplyAlpha }: ThreeTexture, name: string): DecodedImage {
  const given = image as (DecodedImage & CanvasImageSource) | undefined;
  const { width = 0, height = 0, data } = given ?? {};
  const hasBytes = data instanceof Uint8Array || data instanceof Uint8ClampedArray;
  if (hasBytes && format === RGBAFormat && !premultiplyAlpha) return { width, height, data };
  const isDrawable = ['ImageBitmap', 'HTMLImageElement', 'HTMLCanvasElement', 'OffscreenCanvas'].includes(
    given?.constructor.name ?? '',
  );
  if (!given || !isDrawable || width === 0)
    throw new NotTaken(`its ${name} is not a loaded picture of RGBA bytes`);
  const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.drawImage(given, 0, 0);
  return context.getImageData(0, 0, width, height);
}

function recolored(
  { width, height, data }: DecodedImage,
  change: (value: number, channel: number) => number,
): DecodedImage {
  return { width, height, data: Uint8ClampedArray.from(data, (value, i) => change(value, i % 4)) };
}

/** Converts each material, and reads each picture, once. */
export class MaterialTaker {
  readonly #materials = new Map<string, Material>();
  readonly #images = new Map<object, DecodedImage>();

  /** Throws `NotTaken`. */
  take(given: Physical, hasTangents: boolean): Material {
    const key = `${given.uuid} ${hasTangents}`;
    const material = this.#materials.get(key) ?? this.#convert(given, hasTangents);
    this.#materials.set(key, material);
    return material;
  }

  #convert(given: Physical, hasTangents: boolean): Material {
    const [, kind] = KINDS.exec(given.type) ?? [];
    if (!kind) throw new NotTaken(`it has a ${given.type}`);
    const fields = given as unknown as Record<string, unknown>;
    const lacked = [...LACKED, ...Object.keys(given).filter((name) => name.endsWith('Node'))].find(
      (name) => fields[name],
    );
    const needed = NEEDED.find((name) => !fields[name]);
    if (lacked ?? needed) throw new NotTaken(`its material has ${lacked ?? `${needed} off`}`);
    if (given.side === BackSide) throw new NotTaken('its material shows only the back');

    const times = (color: Color | undefined, factor = 1): number[] | undefined =>
      color?.toArray().map((value) => factor * value);
    const clamped = (value: number | undefined): number | undefined =>
      value && Math.min(Math.max(value, 0), 1);
    const material: Material = {
      name: given.name,
      baseColor: [...(times(given.color) ?? []), given.alphaTest > 0 ? given.opacity : 1],
      emissive: times(given.emissive, given.emissiveIntensity),
      metallic: clamped(given.metalness),
      roughness: clamped(given.roughness) ?? 1,
      normalScale: given.normalScale?.x,
      unlit: kind === 'Basic',
      doubleSided: given.side === DoubleSide,
      alphaMode: given.alphaTest > 0 ? 'mask' : 'opaque',
      alphaCutoff: given.alphaTest,
      ...(given.aoMap && { occlusionStrength: clamped(given.aoMapIntensity) }),
      ...(kind === 'Lambert' && { specular: 0 }),
      ...(kind === 'Physical' && {
        clearcoat: clamped(given.clearcoat),
        clearcoatRoughness: clamped(given.clearcoatRoughness),
        sheenColor: times(given.sheenColor, given.sheen)?.map((value) => Math.min(value, 1)),
        sheenRoughness: clamped(given.sheenRoughness),
        specular: clamped(given.specularIntensity),
        specularColor: times(given.specularColor),
        ior: given.ior,
      }),
    };
    for (const [slot, name] of Object.entries(MAPS) as [
      keyof typeof MAPS,
      (typeof MAPS)[keyof typeof MAPS],
    ][]) {
      const map = given[name];
      if (map) material[slot] = this.#textureOf(map, name, /^map|emissive|Color/.test(name));
    }

    const { normalMap, normalScale, roughnessMap, metalnessMap } = given;
    // Our green points up the picture. Theirs points along v, or along the bitangent.
    if (
      normalMap &&
      material.normalTexture &&
      normalScale &&
      normalScale.x * normalScale.y * (hasTangents || normalMap.flipY ? 1 : -1) < 0
    )
      material.normalTexture.image = recolored(material.normalTexture.image, (value, channel) =>
        channel === 1 ? 255 - value : value,
      );
    if (roughnessMap && metalnessMap && roughnessMap.source !== metalnessMap.source)
      throw new NotTaken('its roughnessMap and metalnessMap are two pictures');
    const map = roughnessMap ?? metalnessMap;
    if (map) {
      const texture = this.#textureOf(map, 'roughnessMap or metalnessMap', false);
      const unused = roughnessMap ? 2 : 1;
      if (!(roughnessMap && metalnessMap))
        texture.image = recolored(texture.image, (value, channel) => (channel === unused ? 255 : value));
      material.metallicRoughnessTexture = texture;
    }
    return material;
  }

  #textureOf(map: ThreeTexture, name: string, isColor: boolean): Texture {
    if (map.channel > 1) throw new NotTaken(`its ${name} reads uv${map.channel}`);
    const isSrgb = map.colorSpace === SRGBColorSpace;
    if (isSrgb && !isColor) throw new NotTaken(`its ${name} is in sRGB`);
    const pixels = this.#images.get(map.source) ?? pixelsOf(map, name);
    this.#images.set(map.source, pixels);
    if (map.matrixAutoUpdate) map.updateMatrix();
    const [a, b, , c, d, , e, f] = map.matrix.elements;
    return {
      image:
        isColor && !isSrgb
          ? recolored(pixels, (value, channel) => (channel < 3 ? 255 * linearToSrgb(value / 255) : value))
          : pixels,
      wrapU: WRAPS[map.wrapS] ?? 'clamp',
      wrapV: WRAPS[map.wrapT] ?? 'clamp',
      filter: map.magFilter === NearestFilter ? 'nearest' : 'linear',
      transform: map.flipY ? [a, -b, c, -d, e, 1 - f] : [a, b, c, d, e, f],
      uvSet: map.channel as 0 | 1,
    };
  }
}
