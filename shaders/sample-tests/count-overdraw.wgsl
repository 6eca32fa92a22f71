// Keeps every sample, and counts them for the overdraw view in the ink buffer.

#include "../common/frame.wgsl"

var<storage, read_write> ink: array<atomic<u32>>;

fn countOverdraw(point: vec3f, id: u32) -> bool {
  atomicAdd(&ink[pixelIndex(vec2i(point.xy))], 1);
  return true;
}
