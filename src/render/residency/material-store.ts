import shader from '../../../shaders/common/material.wgsl';
import sampling from '../../../shaders/common/texture.wgsl';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray } from '../../gpu/struct.ts';
import type { CheckedMaterial, CheckedTexture } from '../../mesh/check-material.ts';
import { CLUSTER_SEE_THROUGH } from '../../mesh/layout.ts';
import { MATERIAL_DEFAULTS, TEXTURE_SLOTS } from '../../mesh/material.ts';
import { isPaged } from '../../mesh/pages.ts';
import { ImageStore, type StoredImage } from './image-store.ts';
import { StagedBuffer } from './staged-buffer.ts';

const { Material, Texture } = shader.structs;
const { MATERIAL_UNLIT, MATERIAL_BLENDS } = shader.constants;
const { SAMPLING_CLAMPS, SAMPLING_MIRRORS, SAMPLING_NEAREST, SAMPLING_SRGB } = sampling.constants;
const { SAMPLING_PAGED, SAMPLING_REQUEST_SHIFT, IMAGE_TILE_SIDE } = sampling.constants;
const WRAP_BITS = { repeat: 0, clamp: SAMPLING_CLAMPS, mirror: SAMPLING_MIRRORS };

type MaterialList = readonly CheckedMaterial[];

interface StoredList {
  range: Range;
  images: Set<CheckedTexture['image']>;
  uses: number;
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
    this.#staging.set({ baseColor, roughness }, this.#records.stage(0));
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
    const stored = { range: this.#allocator.allocate(materials.length) as Range, images, uses: 0 };
    this.#stored.set(materials, stored);
    try {
      this.#records.reserve(stored.range.start + materials.length, 'keep');
    } catch (error) {
      this.release(materials);
      throw error;
    }
    for (const [i, material] of materials.entries())
      this.#write(material, this.#records.stage(stored.range.start + i));
    return stored;
  }

  #write({ textures, unlit, clusterFlags, ...factors }: CheckedMaterial, at: number): void {
    let textureBits = 0;
    TEXTURE_SLOTS.forEach((name, slot) => {
      const texture = textures[name];
      if (!texture) return;
      textureBits |= 1 << slot;
      const offset = at * Material.size + Material.fields.textures.offset + slot * Texture.size;
      new Uint8Array(this.#staging.bytes).set(this.#encodeTexture(texture), offset);
    });
    const blends = clusterFlags & CLUSTER_SEE_THROUGH;
    const flags = (unlit ? MATERIAL_UNLIT : 0) | (blends ? MATERIAL_BLENDS : 0);
    this.#staging.set(factors, at).set({ flags, textureBits }, at);
  }

  #encodeTexture({ image, transform, wrapU, wrapV, filter, isSrgb }: CheckedTexture): Uint8Array {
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
    const bytes = new Uint8Array(new StructArray(Texture).set({ transform }).bytes);
    bytes.set(new Uint8Array(imageBytes), Texture.fields.image.offset);
    return bytes;
  }
}
