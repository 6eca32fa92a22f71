// Writes depth and id in one atomic minimum. Interchangeable with atomics-32.wgsl.

enable atomic_vec2u_min_max;

var<storage, read_write> visibility: array<atomic<vec2u>>;

// The result means nothing.
fn writeDepth(pixel: u32, key: u32, id: u32) -> u32 {
  atomicStoreMin(&visibility[pixel], vec2u(id, key));
  return 0;
}
