// For rasterizers that take a whole triangle in one thread.

#include "counters.wgsl"
#include "depth.wgsl"
#include "fragment.wgsl"

var<storage, read_write> fragments: array<Fragment>;

// `weights` are the values at the sample of the edges opposite corners 1 and 2.
fn drawFragment(pixel: vec2i, plane: DepthPlane, weights: vec2i, id: u32) {
  drawSample(pixel, clampDepth(plane.base + depthChange(plane, vec2f(weights)), plane.range), id);
}

fn drawSample(pixel: vec2i, depth: f32, id: u32) {
  if !keepsSample(vec3f(vec2f(pixel), depth), id) {
    return;
  }
  let key = depthKey(depth);
  let index = pixelIndex(pixel);
  let before = writeDepth(index, key, id);
  if LEAVES_IDS & (key <= before) {
    let slot = reserve(QUEUE_FRAGMENTS, 1);
    if slot < arrayLength(&fragments) {
      fragments[slot] = Fragment(index | select(0, FRAGMENT_TIED, key == before), key, id);
    }
  }
}
