// A thread a spill. Any number may share a block, so their samples meet in atomics.
// Linked with small-depths.wgsl or large-depths.wgsl, one of the atomics modules and the sample tests.

#include "block-tests.wgsl"
#include "coverage.wgsl"

var<storage> spills: array<Spill>;

fn drawBlock(index: u32, triangle: ScreenTriangle, corner: vec2i, covered: u32) {
  let keys = blockKeys(triangle, corner, covered, view.zero);
  var left = covered;
  if HAS_TESTS {
    left = keptSamples(index, triangle, corner, covered, keys);
  }
  for (; left != 0; left &= left - 1) {
    let at = firstSample(left);
    writeDepth(pixelIndex(corner + at), fromSigned(keys[at.y][at.x]), triangle.id);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterSpills(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_SPILLS].count {
    return;
  }
  let spill = spills[index];
  let triangle = triangleAt(spill.square.triangle);
  let tile = tileOf(triangle, squareCorner(spill.square));
  let top = i32(spill.blocks / SPILL_TOP);
  let strip = stripAt(tile, top);
  var blocks = blocksOf(strip);
  for (var spilled = spill.blocks % SPILL_TOP; spilled != 0; spilled >>= 1) {
    let left = lowestBitOf(blocks);
    if (spilled & 1) != 0 {
      drawBlock(spill.square.triangle, triangle, tile.corner + vec2i(i32(left), top), maskAt(strip, left));
    }
    blocks &= blocks - 1;
  }
}
