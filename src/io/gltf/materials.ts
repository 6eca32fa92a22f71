import {
  type DecodedImage,
  type Material,
  mapFinish,
  PLAIN_SLOTS,
  TEXTURE_SLOTS,
  type Texture,
  type TextureSlot,
  type TextureWrap,
} from '../../mesh/material.ts';
import { saturate } from '../colors.ts';
import { type FileReport, type Locator, quote } from '../file-report.ts';
import type { ModelFile } from '../model-file.ts';
import { type Buffers, decodeDataUri, isDataUri } from './buffers.ts';
import { DEFAULT_MATERIAL, type Gltf, type GltfMaterial, type GltfTextureUse } from './schema.ts';

/** The materials that a primitive may have, and which of its sets of texture coordinates are their first and second. */
export interface MappedMaterials {
  materials: Material[];
  uvSets: number[];
}

type Uses = Partial<Record<TextureSlot, GltfTextureUse>>;

/** A material's factors as ours, and its textures as the file has them. */
interface Converted {
  factors: Material;
  uses: Uses;
  /** By the sets of texture coordinates that it is mapped to. */
  textured: Map<string, Material>;
}

const WRAPS: Record<number, TextureWrap> = { 33071: 'clamp', 33648: 'mirror' };
const ALPHA_MODES = new Map<string, Material['alphaMode']>([
  ['OPAQUE', 'opaque'],
  ['MASK', 'mask'],
  ['BLEND', 'blend'],
]);
const NEAREST = 9728;

function uvSetOf(use: GltfTextureUse): number {
  return use?.extensions.KHR_texture_transform?.texCoord ?? use?.texCoord ?? 0;
}

/** What would have no effect is left out, so that its images are not even decoded. */
function finishOf(
  { extensions, occlusionTexture }: GltfMaterial,
  report: FileReport,
): { factors: Material; uses: Uses } {
  const [coat, sheen] = [extensions.KHR_materials_clearcoat(report), extensions.KHR_materials_sheen(report)];
  const transmission = extensions.KHR_materials_transmission(report);
  const ior = extensions.KHR_materials_ior(report)?.ior;
  const given = {
    occlusionTexture: occlusionTexture(report),
    ...(coat?.clearcoatFactor ? coat : undefined),
    ...(sheen?.sheenColorFactor?.some(Boolean) ? sheen : undefined),
    ...extensions.KHR_materials_specular(report),
    ...(transmission?.transmissionFactor
      ? { ...transmission, ...extensions.KHR_materials_volume(report) }
      : undefined),
  };
  const numbers: Record<string, unknown> = {
    ...given,
    occlusionStrength: given.occlusionTexture?.strength,
    clearcoatNormalScale: given.clearcoatNormalTexture?.scale,
    // An index of 0 stands for an infinite one.
    ior: ior === 0 ? Infinity : ior,
    attenuationDistance: given.attenuationDistance || undefined,
  };
  const factors = mapFinish((name, _, least, greatest) => {
    const value = (numbers[`${name}Factor`] ?? numbers[name]) as number | number[] | undefined;
    const clamp = (each: number): number => Math.min(Math.max(each, least), greatest);
    return typeof value === 'number' ? clamp(value) : value?.map(clamp);
  });
  return {
    factors: Object.fromEntries(Object.entries(factors).filter(([, value]) => value !== undefined)),
    uses: given,
  };
}

/** Converts each material, and decodes each image, when it is first needed. */
export class Materials {
  private readonly gltf: Gltf;
  private readonly buffers: Buffers;
  private readonly file: ModelFile;
  private readonly materials = new Map<number | undefined, Converted>();
  private readonly images = new Map<number, DecodedImage | undefined>();

  constructor(gltf: Gltf, buffers: Buffers, file: ModelFile) {
    this.gltf = gltf;
    this.buffers = buffers;
    this.file = file;
  }

  /** The first set is that of the first texture that the plain look shows of the first material. */
  async get(indices: (number | undefined)[]): Promise<MappedMaterials> {
    const converted = indices.map((index) => {
      const made = this.materials.get(index) ?? this.convert(index);
      this.materials.set(index, made);
      return made;
    });
    const first = uvSetOf(PLAIN_SLOTS.map((slot) => converted[0].uses[slot]).find(Boolean));
    const used = converted.flatMap(({ uses }) =>
      TEXTURE_SLOTS.flatMap((slot) => (uses[slot] ? uvSetOf(uses[slot]) : [])),
    );
    const uvSets = [...new Set([first, ...used])].slice(0, 2);
    const materials: Material[] = [];
    for (const [i, each] of converted.entries()) {
      materials[i] =
        each.textured.get(`${uvSets}`) ??
        (await this.withTextures(each, uvSets, { place: `materials[${indices[i]}]` }));
      each.textured.set(`${uvSets}`, materials[i]);
    }
    return { materials, uvSets };
  }

  private convert(index: number | undefined): Converted {
    const at = { place: `materials[${index}]` };
    const given = this.gltf.materials[index ?? -1] ?? DEFAULT_MATERIAL;
    if (index !== undefined && given === DEFAULT_MATERIAL)
      this.file.report.warn('a mesh names this material, which does not exist', at);
    const { pbrMetallicRoughness: pbr, extensions } = given;
    const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
    const color = glossy?.diffuseFactor ?? pbr.baseColorFactor;
    const { emissiveStrength } = extensions.KHR_materials_emissive_strength;
    const alphaMode = ALPHA_MODES.get(given.alphaMode.trim().toUpperCase());
    if (!alphaMode)
      this.file.report.warn(
        `took the unknown alphaMode ${quote(given.alphaMode)} for OPAQUE`,
        at,
        'alphaMode',
      );
    const finish = extensions.KHR_materials_unlit ? undefined : finishOf(given, this.file.report);
    const factors: Material = {
      name: given.name,
      baseColor: [0, 1, 2, 3].map((channel) => saturate(color[channel] ?? 1)),
      metallic: glossy ? 0 : saturate(pbr.metallicFactor),
      roughness: saturate(glossy ? 1 - glossy.glossinessFactor : pbr.roughnessFactor),
      emissive: [0, 1, 2].map(
        (channel) => saturate(given.emissiveFactor[channel] ?? 0) * Math.max(emissiveStrength, 0),
      ),
      normalScale: given.normalTexture?.scale,
      unlit: extensions.KHR_materials_unlit !== undefined,
      doubleSided: given.doubleSided,
      alphaMode: alphaMode ?? 'opaque',
      alphaCutoff: Math.max(given.alphaCutoff, 0),
      ...finish?.factors,
    };

    const uses = {
      baseColorTexture: glossy ? glossy.diffuseTexture : pbr.baseColorTexture,
      normalTexture: given.normalTexture,
      metallicRoughnessTexture: glossy ? undefined : pbr.metallicRoughnessTexture,
      emissiveTexture: given.emissiveTexture,
      ...finish?.uses,
    };
    return { factors, uses, textured: new Map() };
  }

  private async withTextures({ factors, uses }: Converted, uvSets: number[], at: Locator): Promise<Material> {
    const material = { ...factors };
    for (const slot of TEXTURE_SLOTS) {
      const use = uses[slot];
      if (!use) continue;
      const uvSet = uvSets.indexOf(uvSetOf(use));
      if (uvSet < 0)
        this.file.report.warn('left out a texture that needs a third set of texture coordinates', at);
      else material[slot] = await this.textureOf(use, at);
      if (uvSet === 1 && material[slot]) material[slot].uvSet = 1;
    }
    // Without its texture, the factor would make the whole surface glow.
    if (uses.emissiveTexture && !material.emissiveTexture) material.emissive = [0, 0, 0];
    return material;
  }

  private async textureOf(use: NonNullable<GltfTextureUse>, at: Locator): Promise<Texture | undefined> {
    const given = this.gltf.textures[use.index];
    // All images become plain pixels, so KTX2 saves nothing here, and a fallback beside it has lost less.
    const source =
      given?.extensions.EXT_texture_webp.source ??
      given?.source ??
      given?.extensions.KHR_texture_basisu.source ??
      -1;
    if (!this.gltf.images[source]) {
      this.file.report.warn('left out a texture that has no image', at);
      return undefined;
    }
    if (!this.images.has(source)) this.images.set(source, await this.loadImage(source));
    const image = this.images.get(source);
    if (!image) return undefined;

    const { wrapS = 0, wrapT = 0, magFilter } = this.gltf.samplers[given.sampler ?? -1] ?? {};
    const filter = magFilter === NEAREST ? 'nearest' : 'linear';
    const texture: Texture = {
      image,
      wrapU: WRAPS[wrapS] ?? 'repeat',
      wrapV: WRAPS[wrapT] ?? 'repeat',
      filter,
    };
    if (use.extensions.KHR_texture_transform) {
      const { offset, rotation, scale } = use.extensions.KHR_texture_transform;
      const [cosine, sine] = [Math.cos(rotation), Math.sin(rotation)];
      texture.transform = [
        cosine * scale[0],
        -sine * scale[0],
        sine * scale[1],
        cosine * scale[1],
        ...offset,
      ];
    }
    return texture;
  }

  private loadImage(index: number): Promise<DecodedImage | undefined> {
    const { file } = this;
    const { uri, bufferView = -1 } = this.gltf.images[index];
    const at = { place: `images[${index}]` };
    if (uri && !isDataUri(uri)) return file.loadImage(uri, at);
    return file.optional(async () => {
      const view = this.gltf.bufferViews[bufferView];
      const bytes = uri ? decodeDataUri(uri) : view && (await this.buffers.slice(view, at));
      if (!bytes) throw file.report.error('the image has no data that can be read', at);
      return file.decode({ name: `${file.report.name}, ${at.place}`, bytes });
    });
  }
}
