import texture from '../../../shaders/common/texture.wgsl';
import { tooLarge } from '../../gpu/buffers.ts';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { isPaged } from '../../mesh/pages.ts';
import type { TiledImage } from '../../mesh/tiled-image.ts';

const { IMAGE_TILE_SIDE, ATLAS_TILES_PER_SIDE } = texture.constants;
const TILE_TEXELS = IMAGE_TILE_SIDE ** 2;
const TILES_PER_LAYER = ATLAS_TILES_PER_SIDE ** 2;
const LAYER_SIDE = ATLAS_TILES_PER_SIDE * IMAGE_TILE_SIDE;
const TEXEL_BYTES = Uint32Array.BYTES_PER_ELEMENT;

export const ATLAS_LAYER_BYTES = LAYER_SIDE ** 2 * TEXEL_BYTES;

/** An image, a page of a baked one, or the table of those. */
type Tiles = Pick<TiledImage, 'texels'>;

export interface StoredImage {
  tiles: Range;
  /** Of a baked image: the bits by which shading asks for its pages. */
  requests: Range;
  uses: number;
}

/** Tiles that follow each other make a column. */
function originOf(tile: number): [number, number, number] {
  const column = Math.floor(tile / ATLAS_TILES_PER_SIDE) % ATLAS_TILES_PER_SIDE;
  return [
    column * IMAGE_TILE_SIDE,
    (tile % ATLAS_TILES_PER_SIDE) * IMAGE_TILE_SIDE,
    Math.floor(tile / TILES_PER_LAYER),
  ];
}

type AtlasBindings = Record<'linearAtlas' | 'srgbAtlas', GPUTextureView> & { atlasSampler: GPUSampler };

/** The tiles of all images, in one array texture. Until there is an image, that is a single texel. */
export class ImageStore {
  readonly #device: GPUDevice;
  readonly #sampler: GPUSampler;
  readonly #allocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #requestAllocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #stored = new Map<Tiles, StoredImage>();
  #atlas: { texture: GPUTexture; bindings: AtlasBindings };
  #layers = 0;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });
    this.#atlas = this.#createAtlas([1, 1, 1]);
  }

  get bindings(): AtlasBindings {
    return this.#atlas.bindings;
  }

  /**
   * Stores the images that are not there, and counts a use of each. Calls `makeRoom` before it takes more
   * memory from the device, which it does once for all of them, with no more than `maxSpareBytes` beyond its need.
   */
  acquire(images: ReadonlySet<Tiles>, makeRoom: () => void, maxSpareBytes = Infinity): void {
    const missing: Tiles[] = [];
    for (const image of images) {
      const stored = this.#stored.get(image);
      if (stored) stored.uses++;
      else missing.push(image);
    }
    let end = 0;
    for (const image of missing) {
      const count = image.texels.length / TILE_TEXELS;
      let tiles = this.#allocator.allocate(count, this.#layers * TILES_PER_LAYER);
      if (!tiles) makeRoom();
      tiles ??= this.#allocator.allocate(count) as Range;
      const requests = this.#requestAllocator.allocate(isPaged(image) ? image.pageCount : 0) as Range;
      this.#stored.set(image, { tiles, requests, uses: 1 });
      end = Math.max(end, tiles.start + count);
    }
    try {
      this.#reserve(Math.ceil(end / TILES_PER_LAYER), Math.floor(maxSpareBytes / ATLAS_LAYER_BYTES));
    } catch (error) {
      this.release(images);
      throw error;
    }
    for (const image of missing) this.#upload(image);
  }

  release(images: ReadonlySet<Tiles>): void {
    for (const image of images) {
      const stored = this.#stored.get(image);
      if (!stored || --stored.uses > 0) continue;
      this.#stored.delete(image);
      this.#allocator.free(stored.tiles);
      this.#requestAllocator.free(stored.requests);
    }
  }

  placeOf(image: Tiles): StoredImage | undefined {
    return this.#stored.get(image);
  }

  /** `texel` counts through the image's tiles. */
  writeTexel({ tiles }: StoredImage, texel: number, value: number): void {
    const [left, top, layer] = originOf(tiles.start + Math.floor(texel / TILE_TEXELS));
    const origin = [
      left + (texel % IMAGE_TILE_SIDE),
      top + (Math.floor(texel / IMAGE_TILE_SIDE) % IMAGE_TILE_SIDE),
      layer,
    ];
    this.#device.queue.writeTexture(
      { texture: this.#atlas.texture, origin },
      Uint32Array.of(value),
      {},
      [1, 1],
    );
  }

  destroy(): void {
    this.#atlas.texture.destroy();
  }

  #createAtlas(size: number[]): { texture: GPUTexture; bindings: AtlasBindings } {
    const created = this.#device.createTexture({
      label: 'images',
      size,
      format: 'rgba8unorm',
      viewFormats: ['rgba8unorm-srgb'],
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST,
    });
    const bindings = {
      linearAtlas: created.createView({ dimension: '2d-array' }),
      srgbAtlas: created.createView({ dimension: '2d-array', format: 'rgba8unorm-srgb' }),
      atlasSampler: this.#sampler,
    };
    return { texture: created, bindings };
  }

  /** Growth is by a quarter, so that it is rare. */
  #reserve(layers: number, maxSpareLayers: number): void {
    if (layers <= this.#layers) return;
    const { maxTextureArrayLayers } = this.#device.limits;
    if (layers > maxTextureArrayLayers) {
      throw tooLarge(
        "the scene's images",
        layers * ATLAS_LAYER_BYTES,
        maxTextureArrayLayers * ATLAS_LAYER_BYTES,
      );
    }
    const capacity = Math.min(
      Math.max(layers, Math.ceil(1.25 * this.#layers)),
      layers + maxSpareLayers,
      maxTextureArrayLayers,
    );
    const old = this.#atlas.texture;
    this.#atlas = this.#createAtlas([LAYER_SIDE, LAYER_SIDE, capacity]);
    if (this.#layers > 0) {
      const encoder = this.#device.createCommandEncoder();
      const size = [LAYER_SIDE, LAYER_SIDE, this.#layers];
      encoder.copyTextureToTexture({ texture: old }, { texture: this.#atlas.texture }, size);
      this.#device.queue.submit([encoder.finish()]);
    }
    old.destroy();
    this.#layers = capacity;
  }

  /** A column at a time. */
  #upload(image: Tiles): void {
    const first = (this.placeOf(image) as StoredImage).tiles.start;
    const end = first + image.texels.length / TILE_TEXELS;
    for (let tile = first; tile < end; ) {
      const count = Math.min(end - tile, ATLAS_TILES_PER_SIDE - (tile % ATLAS_TILES_PER_SIDE));
      this.#device.queue.writeTexture(
        { texture: this.#atlas.texture, origin: originOf(tile) },
        image.texels.subarray((tile - first) * TILE_TEXELS, (tile - first + count) * TILE_TEXELS),
        { bytesPerRow: IMAGE_TILE_SIDE * TEXEL_BYTES },
        [IMAGE_TILE_SIDE, count * IMAGE_TILE_SIDE],
      );
      tile += count;
    }
  }
}
