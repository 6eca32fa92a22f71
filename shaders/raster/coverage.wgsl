// Which samples of a tile a triangle covers. A small triangle is one tile, and a large one is cut into many.
// Each row is solved for where it enters and leaves the triangle, so no sample is tested, and a sliver costs
// by the blocks that it covers.

#include "bins.wgsl"
#include "triangle.wgsl"

// The part of a triangle within TILE_SIZE samples each way. Its rows need not start with a block's.
struct Tile {
  // Of its first block.
  corner: vec2i,
  // Counted from the corner.
  bounds: PixelBounds,
  // As `narrowed` gives them: at the corner, and their change for a sample to the right and for one down.
  values: vec3i,
  right: vec3i,
  down: vec3i,
}

// A strip is a row of blocks. It has a word for each row of samples, with a bit for each covered column.
alias Strip = vec4u;
const MAX_STRIPS = TILE_SIZE / BLOCK_SIDE + 1;

// The blocks of a strip whose bins were full. If all the triangles of a cluster fill the picture, their spills take
// 128 * MAX_STRIPS * 12 bytes a tile. That is 13.5 a pixel, and within the least limit of a buffer at 3840x2160.
struct Spill {
  square: Square,
  // A bit for each of the strip's covered blocks in turn, and from SPILL_TOP up its `top`.
  blocks: u32,
}

const SPILL_TOP = 0x100u;

// `start` is the tile's top left pixel.
fn tileOf(triangle: ScreenTriangle, start: vec2i) -> Tile {
  let whole = pixelBounds(triangle.x, triangle.y);
  let corner = start & vec2i(-BLOCK_SIDE);
  let last = vec2i(corner.x, start.y) + (TILE_SIZE - 1);
  let bounds = PixelBounds(max(whole.first, start) - corner, min(whole.last, last) - corner);
  let edges = edgesOf(triangle);
  return Tile(corner, bounds, narrowed(wideEdgeValues(edges, vec3i(corner.x), vec3i(corner.y))), -edges.deltaY, edges.deltaX);
}

// The least n for which `values + n * step` is not negative, but no less than `least` and no more than
// TILE_SIZE + 1. `step` is not negative. Floats come within one of it, and integers settle the rest.
fn stepsToInside(values: vec4i, step: i32, least: i32) -> vec4i {
  // A float of this size has no fraction, so adding it rounds, and leaves the integer in the low bits.
  const rounder = 0x1.8p23f;
  let origin = bitcast<i32>(rounder);
  // Where there is no step, a very short one stands in, which takes any negative value beyond the tile.
  let crossing = bitcast<vec4i>(rounder - vec4f(values) * (1 / select(f32(step), 0.01, step == 0)));
  let nearest = clamp(crossing, vec4i(origin + least), vec4i(origin + TILE_SIZE)) - origin;
  return select(nearest, nearest + 1, values + nearest * step < vec4i());
}

// For four rows, the first column inside, and the first one outside again.
struct Spans {
  starts: vec4i,
  ends: vec4i,
}

fn cutByEdge(spans: Spans, values: vec4i, right: i32) -> Spans {
  // Where values fall, the first column outside is the first where their complement is not negative.
  let falls = select(0, -1, right < 0);
  let crossings = stepsToInside(values ^ vec4i(falls), abs(right), 0);
  // So an edge moves either the starts or the ends. The others get a bound beyond the tile.
  return Spans(max(spans.starts, crossings & vec4i(~falls)), min(spans.ends, crossings | vec4i(TILE_SIZE & ~falls)));
}

// `top` is counted from the tile's corner.
fn stripAt(tile: Tile, top: i32) -> Strip {
  let rows = top + STEPS;
  let isInBounds = ((rows - tile.bounds.first.y) | (tile.bounds.last.y - rows)) > vec4i(-1);
  var spans = Spans(vec4i(tile.bounds.first.x), vec4i(tile.bounds.last.x + 1));
  spans = cutByEdge(spans, tile.values.x + rows * tile.down.x, tile.right.x);
  spans = cutByEdge(spans, tile.values.y + rows * tile.down.y, tile.right.y);
  spans = cutByEdge(spans, tile.values.z + rows * tile.down.z, tile.right.z);
  let bits = (Strip(2) << Strip(spans.ends - 1)) - (Strip(1) << Strip(spans.starts));
  return select(Strip(), bits, isInBounds & (spans.starts < spans.ends));
}

// The first bit of each block that has a covered sample.
fn blocksOf(strip: Strip) -> u32 {
  let columns = strip.x | strip.y | strip.z | strip.w;
  let pairs = columns | (columns >> 2);
  return (pairs | (pairs >> 1)) & 0x11111111u;
}

// `left` is the block's first column.
fn maskAt(strip: Strip, left: u32) -> u32 {
  return dot((strip >> Strip(left)) & Strip(0xf), Strip(1, 0x10, 0x100, 0x1000));
}
