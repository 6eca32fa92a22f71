// Writes depth by a 32-bit atomic minimum, and leaves the id to a second pass (see ids.wgsl).
// Interchangeable with atomics-64.wgsl.

struct AtomicSample {
  id: atomic<u32>,
  key: atomic<u32>,
}

var<storage, read_write> visibility: array<AtomicSample>;

// Returns a key that was there: one above `key` only if this call lowered it.
fn writeDepth(pixel: u32, key: u32, id: u32) -> u32 {
  // Keys only fall, so a sample that loses to a stale one needs no atomic either.
  let known = atomicLoad(&visibility[pixel].key);
  if known <= key {
    return known;
  }
  return atomicMin(&visibility[pixel].key, key);
}
