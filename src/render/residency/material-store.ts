import shader from '../../../shaders/common/material.wgsl';
import sampling from '../../../shaders/common/texture.wgsl';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray, type StructValues } from '../../gpu/struct.ts';
import { type CheckedMaterial, type CheckedTexture, UV_ATTRIBUTES } from '../../mesh/check-material.ts';

import {
  FINISH_SLOTS,
  type Finish,
  MATERIAL_DEFAULTS,
  NO_FINISH,
  TEXTURE_SLOTS,
} from '../../mesh/material.ts';
import { isPaged } from '../../mesh/pages.ts';
import { ImageStore, type StoredImage } from './image-store.ts';
import { StagedBuffer } from './staged-buffer.ts';

const { Material, Texture } = shader.structs;
const { MATERIAL_UNLIT, MATERIAL_BLENDS, PLAIN_TEXTURES } = shader.constants;
const { SAMPLING_CLAMPS, SAMPLING_MIRRORS, SAMPLING_NEAREST, SAMPLING_SRGB } = sampling.constants;
const { SAMPLING_PAGED, SAMPLING_REQUEST_SHIFT, IMAGE_TILE_SIDE } = sampling.constants;
const WRAP_BITS = { repeat: 0, clamp: SAMPLING_CLAMPS, mirror: SAMPLING_MIRRORS };

type MaterialList = readonly CheckedMaterial[];

interface StoredList {
  range: Range;
  images: Set<CheckedTexture['image']>;
  uses: number;
}

/** Black would absorb endlessly, and no thickness times that is not a number. */
const MAX_ABSORPTION = 1e30;

function valuesOfFinish({ attenuationColor, attenuationDistance, ...factors }: Finish): StructValues {
  const absorption = attenuationColor.map((left) =>
    Math.min(-Math.log(left) / attenuationDistance || 0, MAX_ABSORPTION),
  );
  return { ...factors, absorption };
}

const PLAIN_FINISH = valuesOfFinish(NO_FINISH);

/** Beside its own. */
function recordsOf({ textures }: CheckedMaterial): number {
  return Math.ceil(FINISH_SLOTS.filter((slot) => textures[slot]).length / PLAIN_TEXTURES);
}

/**
 * The materials of meshes, and their images. Meshes that share a list share its records. The first record is
 * for all meshes that have no material.
 */
export class MaterialStore {
  readonly #records: StagedBuffer;
  readonly #staging: StructArray;
  readonly images: ImageStore;
  readonly #allocator = new RangeAllocator(1, Number.MAX_SAFE_INTEGER);
  readonly #stored = new Map<MaterialList, StoredList>();

  constructor(device: GPUDevice) {
    this.#records = new StagedBuffer(device, 'materials', Material.size);
    this.#staging = new StructArray(Material, this.#records.staging);
    this.images = new ImageStore(device);
    const { baseColor, roughness } = MATERIAL_DEFAULTS;
    this.#staging.set({ baseColor, roughness, ...PLAIN_FINISH }, this.#records.stage(0));
    this.flush();
  }

  get bindings(): ImageStore['bindings'] & { materials: GPUBuffer } {
    return { materials: this.#records.buffer, ...this.images.bindings };
  }

  /** Stores the list unless it is there, counts a use of it, and returns the place of its first material. */
  acquire(materials: MaterialList, makeRoom: () => void): number {
    if (materials.length === 0) return 0;
    const stored = this.#stored.get(materials) ?? this.#store(materials, makeRoom);
    stored.uses++;
    return stored.range.start;
  }

  release(materials: MaterialList): void {
    const stored = this.#stored.get(materials);
    if (!stored || --stored.uses > 0) return;
    this.#stored.delete(materials);
    this.#allocator.free(stored.range);
    this.images.release(stored.images);
  }

  flush(): void {
    this.#records.flush();
  }

  destroy(): void {
    this.#records.destroy();
    this.images.destroy();
  }

  #store(materials: MaterialList, makeRoom: () => void): StoredList {
    const images = new Set(
      materials.flatMap(({ textures }) => Object.values(textures).map(({ image }) => image)),
    );
    this.images.acquire(images, makeRoom);
    const count = materials.reduce((sum, material) => sum + 1 + recordsOf(material), 0);
    const stored = { range: this.#allocator.allocate(count) as Range, images, uses: 0 };
    this.#stored.set(materials, stored);
    try {
      this.#records.reserve(stored.range.start + count, 'keep');
    } catch (error) {
      this.release(materials);
      throw error;
    }
    let spare = stored.range.start + materials.length;
    for (const [i, material] of materials.entries()) {
      this.#write(material, stored.range.start + i, spare);
      spare += recordsOf(material);
    }
    return stored;
  }

  #write(material: CheckedMaterial, record: number, moreTextures: number): void {
    const { baseColor, emissive, metallic, roughness, normalScale, alphaMode, finish, textures } = material;
    const slots = TEXTURE_SLOTS.flatMap((name, slot) => (textures[name] ? slot : []));
    const place = (at: number, index: number, slot: number): void => {
      const offset = at * Material.size + Material.fields.textures.offset + index * Texture.size;
      new Uint8Array(this.#staging.bytes).set(
        this.#encodeTexture(textures[TEXTURE_SLOTS[slot]] as CheckedTexture),
        offset,
      );
    };

    let at = this.#records.stage(record);
    this.#staging.set({ baseColor, emissive, metallic, roughness, normalScale, moreTextures }, at);
    this.#staging.set(finish ? valuesOfFinish(finish) : PLAIN_FINISH, at);
    this.#staging.set(
      {
        alphaCutoff: alphaMode === 'mask' ? material.alphaCutoff : 0,
        flags: (material.unlit ? MATERIAL_UNLIT : 0) | (alphaMode === 'blend' ? MATERIAL_BLENDS : 0),
        textureBits: slots.reduce((bits, slot) => bits | (1 << slot), 0),
      },
      at,
    );
    let rank = 0;
    for (const slot of slots) {
      if (slot >= PLAIN_TEXTURES && rank % PLAIN_TEXTURES === 0)
        at = this.#records.stage(moreTextures + rank / PLAIN_TEXTURES);
      place(at, slot < PLAIN_TEXTURES ? slot : rank++ % PLAIN_TEXTURES, slot);
    }
  }

  #encodeTexture({ image, transform, wrapU, wrapV, filter, isSrgb, uvSet }: CheckedTexture): Uint8Array {
    const { tiles, requests } = this.images.placeOf(image) as StoredImage;
    const { bytes: imageBytes } = new StructArray(sampling.structs.TiledImage).set({
      firstTile: tiles.start * (isPaged(image) ? IMAGE_TILE_SIDE ** 2 : 1),
      size: image.width | (image.height << 16),
      sampling:
        WRAP_BITS[wrapU] |
        (WRAP_BITS[wrapV] << 1) |
        (filter === 'nearest' ? SAMPLING_NEAREST : 0) |
        (isSrgb ? SAMPLING_SRGB : 0) |
        (isPaged(image) ? SAMPLING_PAGED | (requests.start << SAMPLING_REQUEST_SHIFT) : 0),
    });
    const bytes = new Uint8Array(
      new StructArray(Texture).set({ transform, uvs: UV_ATTRIBUTES[uvSet] }).bytes,
    );
    bytes.set(new Uint8Array(imageBytes), Texture.fields.image.offset);
    return bytes;
  }
}
