// Writes depth and id in one atomic minimum. Interchangeable with atomics-32.wgsl.

enable atomic_vec2u_min_max;

var<storage, read_write> visibility: array<atomic<vec2u>>;

// Returns whether the id is still to be written.
fn writeDepth(pixel: u32, key: u32, id: u32) -> bool {
  atomicStoreMin(&visibility[pixel], vec2u(id, key));
  return false;
}

// No id is ever left to write, so the passes that would call this are not run.
fn writeId(pixel: u32, key: u32, id: u32) {}
