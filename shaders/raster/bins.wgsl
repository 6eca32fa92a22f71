// Screen bins. Each block of four by four samples lists the triangles that cover any of them, so that one thread
// can draw it without atomics. After Laine and Karras, "High-Performance Software Rasterization on GPUs" (2011).

#include "../common/view.wgsl"

const BLOCK_SIDE = 4;
// This bounds a thread's work. A bin holds fewer if the buffer ends sooner.
const BIN_CAPACITY = 31u;

// A mask has a bit for each sample of a block, by rows.
const WHOLE_BLOCK = 0xffffu;
const FIRST_ROW = vec4u(1, 2, 4, 8);
const STEPS = vec4i(0, 1, 2, 3);

// A signed key for each sample of a block, by rows.
alias BlockKeys = array<vec4i, BLOCK_SIDE>;

// The buffer is a stack of planes with a slot for each block, so that neighbouring threads read neighbouring
// slots. The first plane holds the bins' lengths in place of triangles, and these are 0 between passes.
struct BinEntry {
  triangle: u32,
  // The covered samples, below the upper half of the triangle's least signed key.
  coverage: u32,
}

fn blocksInView() -> vec2u {
  return vec2u(view.size + (BLOCK_SIDE - 1)) / BLOCK_SIDE;
}

// A corner above the picture gives a number that wraps round.
fn binAt(corner: vec2i, blocks: vec2u) -> u32 {
  return u32(corner.y >> 2) * blocks.x + u32(corner.x >> 2);
}

fn bitsIf(bits: vec4u, isSet: vec4<bool>) -> u32 {
  let chosen = select(vec4u(), bits, isSet);
  return chosen.x | chosen.y | chosen.z | chosen.w;
}

fn firstSample(mask: u32) -> vec2i {
  let number = i32(lowestBitOf(mask));
  return vec2i(number & 3, number >> 2);
}
