// All images share one array texture. Each mip level is cut into tiles, which are numbered straight
// through the array, so images of any number and size need one binding and no packing.
// A tile repeats the first column and row of its neighbours, so that the sampler can filter within it.

#include "view.wgsl"

const IMAGE_TILE_SIDE = 32u;
const IMAGE_TILE_STEP = 31u;
// A layer holds the square of this many tiles, column by column.
const ATLAS_TILES_PER_SIDE = 64u;
const MAX_ANISOTROPY = 8u;

// Each bit for u is followed by that for v. Without either of the first two, an image repeats.
const SAMPLING_CLAMPS = 1u;
const SAMPLING_MIRRORS = 4u;
const SAMPLING_NEAREST = 16u;
const SAMPLING_SRGB = 32u;

// An image, or what is left of it from some mip level on.
struct TiledImage {
  firstTile: u32,
  // As by packPixel. 0 if there is no image.
  size: u32,
  sampling: u32,
}

// Two views of the same texels.
var linearAtlas: texture_2d_array<f32>;
var srgbAtlas: texture_2d_array<f32>;
var atlasSampler: sampler;

fn tilesOf(size: vec2u) -> vec2u {
  return (size + (IMAGE_TILE_STEP - 1)) / IMAGE_TILE_STEP;
}

fn nextLevel(image: TiledImage) -> TiledImage {
  let size = unpackPixel(image.size);
  let tiles = tilesOf(vec2u(size));
  return TiledImage(image.firstTile + tiles.x * tiles.y, packPixel(max(size >> vec2u(1), vec2i(1))), image.sampling);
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

// Linear, whatever the image's encoding.
fn sampleLevel(image: TiledImage, uv: vec2f) -> vec4f {
  const side = ATLAS_TILES_PER_SIDE;
  let size = vec2u(unpackPixel(image.size));
  let texel = texelAt(image, uv);
  let tile = min(vec2u(texel), size - 1) / IMAGE_TILE_STEP;
  let number = image.firstTile + tile.y * tilesOf(size).x + tile.x;
  let corner = vec2f((vec2u(number / side, number) % side) * IMAGE_TILE_SIDE) + 0.5;
  let place = (pin2(corner) + pin2(texel - vec2f(tile * IMAGE_TILE_STEP))) / f32(side * IMAGE_TILE_SIDE);
  if (image.sampling & SAMPLING_SRGB) != 0 {
    return textureSampleLevel(srgbAtlas, atlasSampler, place, number / (side * side), 0);
  }
  return textureSampleLevel(linearAtlas, atlasSampler, place, number / (side * side), 0);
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
    var color = sampleLevel(finer, place);
    if fract(level) > 0 {
      color = mix(color, sampleLevel(coarser, place), fract(level));
    }
    sum += color;
  }
  return sum / f32(taps);
}
