import {
  type DecodedImage,
  type Material,
  TEXTURE_SLOTS,
  type Texture,
  type TextureWrap,
} from '../../mesh/material.ts';
import { saturate } from '../colors.ts';
import { type Locator, quote } from '../file-report.ts';
import type { ModelFile } from '../model-file.ts';
import { type Buffers, decodeDataUri, isDataUri } from './buffers.ts';
import { DEFAULT_MATERIAL, type Gltf, type GltfTextureUse } from './schema.ts';

/** A material, and the set of texture coordinates that its textures read. */
export interface MappedMaterial {
  material: Material;
  uvSet: number;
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

/** Converts each material, and decodes each image, when it is first needed. */
export class Materials {
  private readonly gltf: Gltf;
  private readonly buffers: Buffers;
  private readonly file: ModelFile;
  private readonly materials = new Map<number | undefined, MappedMaterial>();
  private readonly images = new Map<number, DecodedImage | undefined>();

  constructor(gltf: Gltf, buffers: Buffers, file: ModelFile) {
    this.gltf = gltf;
    this.buffers = buffers;
    this.file = file;
  }

  async get(index: number | undefined): Promise<MappedMaterial> {
    const mapped = this.materials.get(index) ?? (await this.convert(index));
    this.materials.set(index, mapped);
    return mapped;
  }

  private async convert(index: number | undefined): Promise<MappedMaterial> {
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
    const material: Material = {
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
    };

    const uses = {
      baseColorTexture: glossy ? glossy.diffuseTexture : pbr.baseColorTexture,
      normalTexture: given.normalTexture,
      metallicRoughnessTexture: glossy ? undefined : pbr.metallicRoughnessTexture,
      emissiveTexture: given.emissiveTexture,
    };
    const uvSet = uvSetOf(Object.values(uses).find(Boolean));
    for (const slot of TEXTURE_SLOTS) {
      const use = uses[slot];
      if (!use) continue;
      if (uvSetOf(use) === uvSet) material[slot] = await this.textureOf(use, at);
      else this.file.report.warn('left out a texture that needs a second set of texture coordinates', at);
    }
    // Without its texture, the factor would make the whole surface glow.
    if (uses.emissiveTexture && !material.emissiveTexture) material.emissive = [0, 0, 0];
    return { material, uvSet };
  }

  private async textureOf(use: NonNullable<GltfTextureUse>, at: Locator): Promise<Texture | undefined> {
    const given = this.gltf.textures[use.index];
    const source = given?.extensions.EXT_texture_webp.source ?? given?.source ?? -1;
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
