import shader from '../../../shaders/common/material.wgsl';
import sampling from '../../../shaders/common/texture.wgsl';
import { GrowingBuffer } from '../../gpu/buffers.ts';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray } from '../../gpu/struct.ts';
import type { CheckedMaterial, CheckedTexture } from '../../mesh/check-material.ts';
import { CLUSTER_SEE_THROUGH } from '../../mesh/layout.ts';
import { MATERIAL_DEFAULTS, TEXTURE_SLOTS } from '../../mesh/material.ts';
import type { TiledImage } from '../../mesh/tiled-image.ts';
import { ImageStore } from './image-store.ts';

const { Material, Texture } = shader.structs;
const { MATERIAL_UNLIT, MATERIAL_BLENDS } = shader.constants;
const { SAMPLING_CLAMPS, SAMPLING_MIRRORS, SAMPLING_NEAREST, SAMPLING_SRGB } = sampling.constants;
const WRAP_BITS = { repeat: 0, clamp: SAMPLING_CLAMPS, mirror: SAMPLING_MIRRORS };

export interface StoredMaterials {
  /** Empty, and at the default material, for a mesh that has none. */
  range: Range;
  images: Set<TiledImage>;
}

/** The materials of meshes, and their images. The first is for all meshes that have none. */
export class MaterialStore {
  readonly #queue: GPUQueue;
  readonly #records: GrowingBuffer;
  readonly #images: ImageStore;
  readonly #allocator = new RangeAllocator(1, Number.MAX_SAFE_INTEGER);

  constructor(device: GPUDevice) {
    this.#queue = device.queue;
    this.#records = new GrowingBuffer(device, 'materials', Material.size);
    this.#images = new ImageStore(device);
    const { baseColor, roughness } = MATERIAL_DEFAULTS;
    this.#queue.writeBuffer(
      this.#records.buffer,
      0,
      new StructArray(Material).set({ baseColor, roughness }).bytes,
    );
  }

  get bindings(): ImageStore['bindings'] & { materials: GPUBuffer } {
    return { materials: this.#records.buffer, ...this.#images.bindings };
  }

  store(materials: readonly CheckedMaterial[], makeRoom: () => void): StoredMaterials {
    const images = new Set(
      materials.flatMap(({ textures }) => Object.values(textures).map(({ image }) => image)),
    );
    if (materials.length === 0) return { range: { start: 0, length: 0 }, images };
    this.#images.acquire(images, makeRoom);
    const stored = { range: this.#allocator.allocate(materials.length) as Range, images };
    try {
      this.#records.reserve(stored.range.start + materials.length, 'keep');
    } catch (error) {
      this.release(stored);
      throw error;
    }
    this.#queue.writeBuffer(
      this.#records.buffer,
      stored.range.start * Material.size,
      this.#encode(materials),
    );
    return stored;
  }

  release({ range, images }: StoredMaterials): void {
    this.#allocator.free(range);
    this.#images.release(images);
  }

  destroy(): void {
    this.#records.destroy();
    this.#images.destroy();
  }

  #encode(materials: readonly CheckedMaterial[]): ArrayBuffer {
    const structs = new StructArray(Material, materials.length);
    materials.forEach(({ textures, unlit, clusterFlags, ...factors }, i) => {
      let textureBits = 0;
      TEXTURE_SLOTS.forEach((name, slot) => {
        const texture = textures[name];
        if (!texture) return;
        textureBits |= 1 << slot;
        const offset = i * Material.size + Material.fields.textures.offset + slot * Texture.size;
        new Uint8Array(structs.bytes).set(this.#encodeTexture(texture), offset);
      });
      const blends = clusterFlags & CLUSTER_SEE_THROUGH;
      const flags = (unlit ? MATERIAL_UNLIT : 0) | (blends ? MATERIAL_BLENDS : 0);
      structs.set({ ...factors, flags, textureBits }, i);
    });
    return structs.bytes;
  }

  #encodeTexture({ image, transform, wrapU, wrapV, filter, isSrgb }: CheckedTexture): Uint8Array {
    const { bytes: imageBytes } = new StructArray(sampling.structs.TiledImage).set({
      firstTile: this.#images.firstTileOf(image),
      size: image.width | (image.height << 16),
      sampling:
        WRAP_BITS[wrapU] |
        (WRAP_BITS[wrapV] << 1) |
        (filter === 'nearest' ? SAMPLING_NEAREST : 0) |
        (isSrgb ? SAMPLING_SRGB : 0),
    });
    const bytes = new Uint8Array(new StructArray(Texture).set({ transform }).bytes);
    bytes.set(new Uint8Array(imageBytes), Texture.fields.image.offset);
    return bytes;
  }
}
