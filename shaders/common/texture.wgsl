// All images share one array texture. Each mip level is cut into tiles, which are numbered straight
// through the array, so images of any number and size need one binding and no packing.
// A tile repeats the first column and row of its neighbours, so that the sampler can filter within it.

#include "view.wgsl"

const IMAGE_TILE_SIDE = 32u;
const IMAGE_TILE_STEP = 31u;
// A layer holds the square of this many tiles, column by column.
const ATLAS_TILES_PER_SIDE = 64u;
const MAX_ANISOTROPY = 8u;
// A baked image comes in pages of up to this many tiles each way, which lie anywhere in the array.
const IMAGE_PAGE_TILES = 4u;
const IMAGE_PAGE_STEP = IMAGE_PAGE_TILES * IMAGE_TILE_STEP;
const ABSENT_PAGE = 0xffffffffu;
const MAX_IMAGE_LEVELS = 15u;

override STREAMS_IMAGES: bool;

// Each bit for u is followed by that for v. Without either of the first two, an image repeats.
const SAMPLING_CLAMPS = 1u;
const SAMPLING_MIRRORS = 4u;
const SAMPLING_NEAREST = 16u;
const SAMPLING_SRGB = 32u;
const SAMPLING_PAGED = 64u;
// Above the flags, a baked image has the place of its first page in `imageRequests`.
const SAMPLING_REQUEST_SHIFT = 8u;

// An image, or what is left of it from some mip level on.
struct TiledImage {
  // Of a baked image, this counts texels. It is where its table starts, which has the first tile of each page.
  firstTile: u32,
  // As by packPixel. 0 if there is no image.
  size: u32,
  sampling: u32,
}

// Two views of the same texels.
var linearAtlas: texture_2d_array<f32>;
var srgbAtlas: texture_2d_array<f32>;
var atlasSampler: sampler;
// A bit for each page that shading would read.
var<storage, read_write> imageRequests: array<atomic<u32>>;

fn tilesOf(size: vec2u) -> vec2u {
  return (size + (IMAGE_TILE_STEP - 1)) / IMAGE_TILE_STEP;
}

fn isPaged(image: TiledImage) -> bool {
  return STREAMS_IMAGES && (image.sampling & SAMPLING_PAGED) != 0;
}

fn pagesOf(size: vec2u) -> vec2u {
  return (size + (IMAGE_PAGE_STEP - 1)) / IMAGE_PAGE_STEP;
}

fn nextLevel(image: TiledImage) -> TiledImage {
  let size = unpackPixel(image.size);
  let grid = select(tilesOf(vec2u(size)), pagesOf(vec2u(size)), isPaged(image));
  let count = grid.x * grid.y;
  let sampling = image.sampling + select(0, count << SAMPLING_REQUEST_SHIFT, isPaged(image));
  return TiledImage(image.firstTile + count, packPixel(max(size >> vec2u(1), vec2i(1))), sampling);
}

// With texel centres at whole numbers, from 0 up to the size. Pinned, since cut-outs depend on it.
fn texelAt(image: TiledImage, uv: vec2f) -> vec2f {
  let size = vec2f(unpackPixel(image.size));
  let clamps = (vec2u(image.sampling) & (SAMPLING_CLAMPS * vec2u(1, 2))) != vec2u();
  let mirrors = (vec2u(image.sampling) & (SAMPLING_MIRRORS * vec2u(1, 2))) != vec2u();
  let wrapped = select(select(fract(uv), uv, clamps), 1 - abs(pin2(1 - 2 * fract(uv / 2))), mirrors);
  let scaled = pin2(pin2(wrapped) * size);
  let texel = pin2(select(scaled - 0.5, floor(scaled), (image.sampling & SAMPLING_NEAREST) != 0));
  return pin2(select(select(texel, texel + size, texel < vec2f()), clamp(texel, vec2f(), size - 1), clamps | mirrors));
}

// A place in the array.
struct InTile {
  tile: u32,
  texel: vec2f,
}

fn cornerOfTile(tile: u32) -> vec2u {
  return (vec2u(tile / ATLAS_TILES_PER_SIDE, tile) % ATLAS_TILES_PER_SIDE) * IMAGE_TILE_SIDE;
}

fn layerOfTile(tile: u32) -> u32 {
  return tile / (ATLAS_TILES_PER_SIDE * ATLAS_TILES_PER_SIDE);
}

fn locate(image: TiledImage, texel: vec2f) -> InTile {
  let size = vec2u(unpackPixel(image.size));
  let tile = min(vec2u(texel), size - 1) / IMAGE_TILE_STEP;
  return InTile(image.firstTile + tile.y * tilesOf(size).x + tile.x, texel - vec2f(tile * IMAGE_TILE_STEP));
}

fn pageAt(image: TiledImage, texel: vec2f) -> vec2u {
  return min(vec2u(texel), vec2u(unpackPixel(image.size)) - 1) / IMAGE_PAGE_STEP;
}

// Among those of its level.
fn numberOfPage(image: TiledImage, page: vec2u) -> u32 {
  return page.y * pagesOf(vec2u(unpackPixel(image.size))).x + page.x;
}

fn firstTileOfPage(image: TiledImage, page: vec2u) -> u32 {
  let entry = image.firstTile + numberOfPage(image, page);
  let tile = entry / (IMAGE_TILE_SIDE * IMAGE_TILE_SIDE);
  let texel = cornerOfTile(tile) + vec2u(entry, entry / IMAGE_TILE_SIDE) % IMAGE_TILE_SIDE;
  return pack4x8unorm(textureLoad(linearAtlas, texel, layerOfTile(tile), 0));
}

// For a page that is not there, the one that covers it in a coarser level stands in. The last level is always there.
fn locateInPages(finest: TiledImage, finestTexel: vec2f) -> InTile {
  var image = finest;
  var texel = finestTexel;
  var page = pageAt(image, texel);
  var first = firstTileOfPage(image, page);
  for (var level = 0u; level < MAX_IMAGE_LEVELS && first == ABSENT_PAGE; level++) {
    let finerSize = vec2f(unpackPixel(image.size));
    image = nextLevel(image);
    let size = vec2u(unpackPixel(image.size));
    page = min(page / 2, pagesOf(size) - 1);
    let scaled = pin2(pin2(texel + 0.5) * pin2(vec2f(size) / finerSize));
    texel = pin2(clamp(scaled - 0.5, vec2f(page * IMAGE_PAGE_STEP), vec2f(min((page + 1) * IMAGE_PAGE_STEP, size - 1))));
    first = firstTileOfPage(image, page);
  }
  let size = vec2u(unpackPixel(image.size));
  let origin = page * IMAGE_PAGE_TILES;
  let tile = min(min(vec2u(texel), size - 1) / IMAGE_TILE_STEP, origin + (IMAGE_PAGE_TILES - 1));
  let columns = min(IMAGE_PAGE_TILES, tilesOf(size).x - origin.x);
  // Rounded, so that adding the tile's corner is exact. The colour would otherwise depend on where the page lies.
  let inTile = round((texel - vec2f(tile * IMAGE_TILE_STEP)) * 256) / 256;
  return InTile(first + (tile.y - origin.y) * columns + tile.x - origin.x, inTile);
}

fn requestPage(image: TiledImage, uv: vec2f) {
  if !isPaged(image) {
    return;
  }
  let bit = (image.sampling >> SAMPLING_REQUEST_SHIFT) + numberOfPage(image, pageAt(image, texelAt(image, uv)));
  if (atomicLoad(&imageRequests[bit / 32]) & (1u << (bit % 32))) == 0 {
    atomicOr(&imageRequests[bit / 32], 1u << (bit % 32));
  }
}

// Linear, whatever the image's encoding.
fn sampleLevel(image: TiledImage, uv: vec2f) -> vec4f {
  let texel = texelAt(image, uv);
  var at = locate(image, texel);
  if isPaged(image) {
    at = locateInPages(image, texel);
  }
  let place = (pin2(vec2f(cornerOfTile(at.tile)) + 0.5) + pin2(at.texel)) / f32(ATLAS_TILES_PER_SIDE * IMAGE_TILE_SIDE);
  if (image.sampling & SAMPLING_SRGB) != 0 {
    return textureSampleLevel(srgbAtlas, atlasSampler, place, layerOfTile(at.tile), 0);
  }
  return textureSampleLevel(linearAtlas, atlasSampler, place, layerOfTile(at.tile), 0);
}

// Trilinear taps along the longer side of the pixel's footprint. `slopes` has the change of uv for a
// pixel to the right, and for one down.
fn sampleImage(image: TiledImage, uv: vec2f, slopes: mat2x2f) -> vec4f {
  let size = unpackPixel(image.size);
  let lengths = vec2f(length(slopes[0] * vec2f(size)), length(slopes[1] * vec2f(size)));
  let major = max(lengths.x, lengths.y);
  let minor = max(min(lengths.x, lengths.y), 1);
  let taps = clamp(u32(ceil(major / minor - 0.01)), 1, MAX_ANISOTROPY);
  let level = clamp(log2(max(major / f32(taps), minor)), 0, f32(firstLeadingBit(max(size.x, size.y))));

  var finer = image;
  finer.sampling &= select(~SAMPLING_NEAREST, ~0u, major < 1.01);
  for (var i = u32(level); i > 0; i--) {
    finer = nextLevel(finer);
  }
  let coarser = nextLevel(finer);
  let step = select(slopes[1], slopes[0], lengths.x > lengths.y) / f32(taps);
  var sum = vec4f();
  for (var tap = 0u; tap < taps; tap++) {
    let place = uv + step * (f32(tap) - f32(taps - 1) / 2);
    requestPage(finer, place);
    var color = sampleLevel(finer, place);
    if fract(level) > 0 {
      requestPage(coarser, place);
      color = mix(color, sampleLevel(coarser, place), fract(level));
    }
    sum += color;
  }
  return sum / f32(taps);
}
