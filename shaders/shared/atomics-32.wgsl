// Writes depth and id in two passes of 32-bit atomic minima. Interchangeable with atomics-64.wgsl.

#include "depth.wgsl"

struct AtomicSample {
  id: atomic<u32>,
  key: atomic<u32>,
}

var<storage, read_write> visibility: array<AtomicSample>;

// Returns whether the id is still to be written: the fragment won or tied the pixel.
fn writeDepth(pixel: u32, key: u32, id: u32) -> bool {
  let before = atomicMin(&visibility[pixel].key, key);
  // An id from an earlier part belongs to the depth just beaten. Forgetting it here lets each part
  // write its ids at once, and so no list of winners has to last for the whole frame.
  if key < before {
    atomicStore(&visibility[pixel].id, EMPTY);
  }
  return key <= before;
}

fn writeId(pixel: u32, key: u32, id: u32) {
  if atomicLoad(&visibility[pixel].key) == key {
    atomicMin(&visibility[pixel].id, id);
  }
}
