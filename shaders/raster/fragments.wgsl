// For rasterizers that take a whole triangle in one thread.

#include "../common/depth.wgsl"
#include "../common/queues.wgsl"
#include "fragment.wgsl"

// No depth has this key, so a fragment with it holds no pixel.
const REJECTED = 0u;

var<storage, read_write> fragments: array<Fragment>;

// `weights` are the values at the sample of the edges opposite corners 1 and 2.
fn depthAt(plane: DepthPlane, weights: vec2i) -> f32 {
  return clampDepth(plane.base + depthChange(plane, vec2f(weights)), plane.range);
}

// Room for several samples, whether they win or not: all threads meet at this counter, so that costs
// less than asking for each winner.
fn reserveFragments(count: u32) -> u32 {
  if !LEAVES_IDS {
    return 0;
  }
  return reserveIfAny(QUEUE_FRAGMENTS, count);
}

fn drawReservedSample(pixel: vec2i, depth: f32, id: u32, slot: u32) {
  var fragment = Fragment(pixelIndex(pixel), REJECTED, id);
  if keepsSample(vec3f(vec2f(pixel), depth), id) {
    fragment.key = depthKey(depth);
    let before = writeDepth(fragment.pixel, fragment.key, id);
    fragment.pixel |= select(0, FRAGMENT_TIED, fragment.key == before);
  }
  if LEAVES_IDS && slot < arrayLength(&fragments) {
    fragments[slot] = fragment;
  }
}

fn drawSample(pixel: vec2i, depth: f32, id: u32) {
  drawReservedSample(pixel, depth, id, reserveFragments(1));
}
