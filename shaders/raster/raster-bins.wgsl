// A thread a bin. It owns its block, so the samples stay in registers and are written once.
// Linked with small-depths.wgsl or large-depths.wgsl, and the sample tests.

#include "block-tests.wgsl"

// Set if a test counts samples, and so must see the hidden ones too.
override COUNTS_SAMPLES: bool;

var<storage, read_write> bins: array<BinEntry>;
var<storage> usedBins: array<u32>;
// The visibility buffer, as pairs of id and key.
var<storage, read_write> ownSamples: array<vec2u>;

// The nearest surface so far at the four samples of a row. Both are signed.
struct Row {
  ids: vec4i,
  keys: vec4i,
}

alias Block = array<Row, BLOCK_SIDE>;

// What lies beyond the picture is read from elsewhere, but no triangle covers it.
fn loadRow(first: i32, lastPixel: i32) -> Row {
  let at = min(first + STEPS, vec4i(lastPixel));
  let a = ownSamples[at.x];
  let b = ownSamples[at.y];
  let c = ownSamples[at.z];
  let d = ownSamples[at.w];
  return Row(toSigned(vec4u(a.x, b.x, c.x, d.x)), toSigned(vec4u(a.y, b.y, c.y, d.y)));
}

fn storeSample(pixel: i32, id: i32, key: i32, isChanged: bool) {
  if isChanged {
    ownSamples[pixel] = vec2u(fromSigned(id), fromSigned(key));
  }
}

fn storeRow(first: i32, row: Row, isChanged: vec4<bool>) {
  storeSample(first, row.ids.x, row.keys.x, isChanged.x);
  storeSample(first + 1, row.ids.y, row.keys.y, isChanged.y);
  storeSample(first + 2, row.ids.z, row.keys.z, isChanged.z);
  storeSample(first + 3, row.ids.w, row.keys.w, isChanged.w);
}

// `first` is the bit of the row's first sample.
fn inRow(mask: u32, first: u32) -> vec4<bool> {
  return vec4i(vec4u(mask) & (FIRST_ROW * first)) > vec4i();
}

fn wins(row: Row, keys: vec4i, id: i32) -> vec4<bool> {
  return (keys < row.keys) | ((keys == row.keys) & (vec4i(id) < row.ids));
}

fn winners(block: Block, keys: BlockKeys, id: i32) -> u32 {
  return bitsIf(FIRST_ROW, wins(block[0], keys[0], id)) | bitsIf(FIRST_ROW * 0x10, wins(block[1], keys[1], id))
    | bitsIf(FIRST_ROW * 0x100, wins(block[2], keys[2], id)) | bitsIf(FIRST_ROW * 0x1000, wins(block[3], keys[3], id));
}

fn drawnRow(row: Row, keys: vec4i, id: i32, isCovered: vec4<bool>) -> Row {
  let isNearer = isCovered & wins(row, keys, id);
  return Row(select(row.ids, vec4i(id), isNearer), select(row.keys, keys, isNearer));
}

fn drawn(block: Block, keys: BlockKeys, id: i32, mask: u32) -> Block {
  return Block(
    drawnRow(block[0], keys[0], id, inRow(mask, 1)),
    drawnRow(block[1], keys[1], id, inRow(mask, 0x10)),
    drawnRow(block[2], keys[2], id, inRow(mask, 0x100)),
    drawnRow(block[3], keys[3], id, inRow(mask, 0x1000)),
  );
}

fn farthestIn(block: Block) -> i32 {
  let keys = max(max(block[0].keys, block[1].keys), max(block[2].keys, block[3].keys));
  return max(max(keys.x, keys.y), max(keys.z, keys.w));
}

// From `slot` on, the first entry that is not wholly behind `farthest`; or a slot at or after `end`.
fn nextInFront(slot: i32, end: i32, stride: i32, farthest: i32) -> i32 {
  var next = slot;
  if !COUNTS_SAMPLES {
    for (var i = 0u; i < BIN_CAPACITY; i++) {
      let isFound = (next >= end) | (bitcast<i32>(bins[min(next, end - 1)].coverage & ~WHOLE_BLOCK) <= farthest);
      next += select(stride, 0, isFound);
      if isFound {
        break;
      }
    }
  }
  return next;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterBins(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_USED_BINS].count {
    return;
  }
  let zero = view.zero;
  let size = view.size;
  let blocks = blocksInView();
  let stride = i32(blocks.x * blocks.y);
  let corner = unpackPixel(usedBins[index]);
  let bin = i32(binAt(corner, blocks));
  let end = min(bin + i32(min(bins[bin].triangle, BIN_CAPACITY) + 1) * stride, i32(arrayLength(&bins)));
  bins[bin].triangle = 0;

  let firsts = (corner.y + STEPS) * size.x + corner.x;
  let last = size.x * size.y - 1;
  var block = Block(loadRow(firsts.x, last), loadRow(firsts.y, last), loadRow(firsts.z, last), loadRow(firsts.w, last));
  var changed = 0u;
  var slot = nextInFront(bin + stride, end, stride, farthestIn(block));
  if slot >= end {
    return;
  }
  for (var i = 0u; i < BIN_CAPACITY; i++) {
    let entry = bins[slot];
    let triangle = triangleAt(entry.triangle);
    let id = toSigned(vec4u(triangle.id)).x;
    var mask = entry.coverage & WHOLE_BLOCK;
    let keys = blockKeys(triangle, corner, mask, zero);
    if HAS_TESTS {
      mask = keptSamples(entry.triangle, triangle, corner, select(mask & winners(block, keys, id), mask, COUNTS_SAMPLES), keys);
    }
    block = drawn(block, keys, id, mask);
    changed |= mask;
    slot = nextInFront(slot + stride, end, stride, farthestIn(block));
    if slot >= end {
      break;
    }
  }

  storeRow(firsts.x, block[0], inRow(changed, 1));
  storeRow(firsts.y, block[1], inRow(changed, 0x10));
  storeRow(firsts.z, block[2], inRow(changed, 0x100));
  storeRow(firsts.w, block[3], inRow(changed, 0x1000));
}
