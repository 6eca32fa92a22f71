// A struct with every kind of padding, and a shader that stores known values in the second of two.

#include "../../shaders/common/queues.wgsl"

const ANSWER = 6u * 7u;

struct Padded {
  flag: u32,
  direction: vec3f,
  offset: i32,
  pair: vec2i,
  rows: mat2x4f,
  counts: array<u32, 3>,
}

var<storage, read_write> padded: array<Padded>;

@compute @workgroup_size(1)
fn main() {
  padded[1] = Padded(ANSWER, vec3f(0.5, 1.5, 2.5), -3, vec2i(-4, 5), mat2x4f(1, 2, 3, 4, 5, 6, 7, 8), array(9u, 10u, WORKGROUP_SIZE));
}
