// Lists triangles in the bins of the blocks where they cover a sample.

#include "../common/depth.wgsl"
#include "coverage.wgsl"
#include "cut-out.wgsl"
#include "set-up.wgsl"
#include "small-triangle.wgsl"

// A BinEntry, or a bin's length.
struct BinSlot {
  triangle: atomic<u32>,
  coverage: u32,
}

var<storage, read_write> bins: array<BinSlot>;
// The top left pixels of the blocks whose bins are not empty. It has room for all.
var<storage, read_write> usedBins: array<u32>;
var<storage, read_write> spills: array<Spill>;
var<storage, read_write> compactTriangles: array<CompactTriangle>;

var<storage> smallTriangles: array<TriangleRef>;
var<storage> tiles: array<Square>;
var<storage, read_write> largeTriangles: array<ScreenTriangle>;
var<storage> cutOuts: array<CutOut>;

// Returns whether the bin had room. `blocks` is the number in view.
fn addToBin(bin: u32, corner: vec2i, entry: BinEntry, blocks: u32, slotCount: u32) -> bool {
  let rank = atomicAdd(&bins[bin].triangle, 1);
  let slot = bin + (rank + 1) * blocks;
  let fits = (rank < BIN_CAPACITY) & (slot < slotCount);
  if fits {
    let stored = &bins[slot];
    atomicStore(&stored.triangle, entry.triangle);
    stored.coverage = entry.coverage;
  }
  if rank == 0 {
    usedBins[reserve(QUEUE_USED_BINS, 1)] = packPixel(corner);
  }
  return fits;
}

fn fillBins(square: Square, triangle: ScreenTriangle) {
  let tile = tileOf(triangle, squareCorner(square));
  let size = blocksInView();
  let slotCount = arrayLength(&bins);
  let nearest = bitcast<u32>(keyRange(triangle.depth).x) & ~WHOLE_BLOCK;
  let firstBin = binAt(tile.corner, size);
  for (var number = 0; number < MAX_STRIPS; number++) {
    let top = number * BLOCK_SIDE;
    let strip = stripAt(tile, top);
    var blocks = blocksOf(strip);
    var spilled = 0u;
    // The block's bit in a Spill.
    var turn = 1u;
    for (var i = 0; i < TILE_SIZE / BLOCK_SIDE; i++) {
      let bit = blocks & (0 - blocks);
      let left = lowestBitOf(bit);
      let entry = BinEntry(square.triangle, nearest | maskAt(strip, left));
      let bin = firstBin + u32(number) * size.x + (left >> 2);
      if bit != 0 {
        spilled |= select(turn, 0, addToBin(bin, tile.corner + vec2i(i32(left), top), entry, size.x * size.y, slotCount));
      }
      blocks ^= bit;
      turn += turn;
      if blocks == 0 {
        break;
      }
    }
    if spilled != 0 {
      let slot = reserve(QUEUE_SPILLS, 1);
      if slot < arrayLength(&spills) {
        spills[slot] = Spill(square, spilled + u32(top) * SPILL_TOP);
      }
    }
    if top + BLOCK_SIDE > tile.bounds.last.y {
      break;
    }
  }
}

fn binWhole(index: u32, triangle: ScreenTriangle) {
  compactTriangles[index] = compact(triangle);
  fillBins(squareAt(index, pixelBounds(triangle.x, triangle.y).first), triangle);
}

// A thread a small triangle.
@compute @workgroup_size(WORKGROUP_SIZE)
fn binSmall(thread: Thread) {
  let index = threadIndex(thread);
  if index < plan.work[QUEUE_SMALL_TRIANGLES].count {
    binWhole(index, setUp(smallTriangles[index]).triangle);
  }
}

// A thread a large triangle: takes those that are small, and are there only because they have holes.
@compute @workgroup_size(WORKGROUP_SIZE)
fn binSmallCutOuts(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_LARGE_TRIANGLES].count {
    return;
  }
  let triangle = largeTriangles[index];
  if (cutOuts[index].cutoff != 0) & all(extent(triangle.x, triangle.y) < vec2i(SMALL_TRIANGLE_PIXELS * SUBPIXELS)) {
    // Left of the picture, it gets no tiles.
    largeTriangles[index].x = vec3i(-SUBPIXELS);
    binWhole(index, triangle);
  }
}

// A thread a tile of a large triangle.
@compute @workgroup_size(WORKGROUP_SIZE)
fn binTiles(thread: Thread) {
  let index = threadIndex(thread);
  if index < plan.work[QUEUE_TILES].count {
    let square = tiles[index];
    fillBins(square, largeTriangles[square.triangle]);
  }
}
