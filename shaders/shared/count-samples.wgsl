// A sample test that keeps every sample, and counts them for the overdraw view in the ink buffer.

#include "frame.wgsl"

var<storage, read_write> ink: array<atomic<u32>>;

fn keepsSample(pixel: vec2i, key: u32, id: u32) -> bool {
  atomicAdd(&ink[pixelIndex(pixel)], 1);
  return true;
}
