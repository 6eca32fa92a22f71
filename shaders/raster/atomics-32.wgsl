// Writes depth by a 32-bit atomic minimum, and leaves the id to a second pass. Interchangeable with atomics-64.wgsl.
// That pass is write-ids.wgsl, or else the same rasterizer again, which needs no list of samples.

#include "../common/depth.wgsl"

// Set in the first of a rasterizer's two runs. Otherwise the one sample that finds a pixel empty stores its id.
override RESETS_IDS: bool = false;
// SwiftShader takes one global lock for an atomic minimum, but none to compare and exchange.
override EXCHANGES: bool;

struct AtomicSample {
  id: atomic<u32>,
  key: atomic<u32>,
}

var<storage, read_write> visibility: array<AtomicSample>;

// Returns a key that was there: one above `key` only if this call lowered it.
fn lowerKey(pixel: u32, key: u32) -> u32 {
  if !EXCHANGES {
    // Keys only fall, so a sample that loses to a stale one needs no atomic either.
    let known = atomicLoad(&visibility[pixel].key);
    if known <= key {
      return known;
    }
    return atomicMin(&visibility[pixel].key, key);
  }
  var known = EMPTY;
  loop {
    let outcome = atomicCompareExchangeWeak(&visibility[pixel].key, known, key);
    known = outcome.old_value;
    if outcome.exchanged | (known <= key) {
      break;
    }
  }
  return known;
}

// Returns the same.
fn writeDepth(pixel: u32, key: u32, id: u32) -> u32 {
  if IS_SECOND_RUN {
    if key == atomicLoad(&visibility[pixel].key) {
      atomicMin(&visibility[pixel].id, id);
    }
    return key;
  }
  let before = lowerKey(pixel, key);
  if select(before == EMPTY, key < before, RESETS_IDS) {
    atomicStore(&visibility[pixel].id, select(id, EMPTY, RESETS_IDS));
  }
  return before;
}
