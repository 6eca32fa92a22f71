// Draws the covered samples of a block of four by four.

#include "fragments.wgsl"

const BLOCK_SIDE = 4;

struct Block {
  corner: vec2i,
  // As `depthAt` takes them: at the corner, and their change for a sample to the right and for one down.
  weights: vec2i,
  right: vec2i,
  down: vec2i,
}

// `samples` has a bit for each, by rows.
fn drawBlock(block: Block, samples: u32, plane: DepthPlane, id: u32) {
  if samples == 0 {
    return;
  }
  var left = samples;
  let firstSlot = reserveFragments(countOneBits(samples));
  for (var i = 0u; i < BLOCK_SIDE * BLOCK_SIDE; i++) {
    let bit = vec2u(left & (0 - left));
    let offset = select(vec2i(), vec2i(1), (bit & vec2u(0xaaaau, 0xf0f0u)) != vec2u())
      + select(vec2i(), vec2i(2), (bit & vec2u(0xccccu, 0xff00u)) != vec2u());
    let depth = depthAt(plane, block.weights + offset.x * block.right + offset.y * block.down);
    drawReservedSample(block.corner + offset, depth, id, firstSlot + i);

    left &= left - 1;
    if left == 0 {
      break;
    }
  }
}
