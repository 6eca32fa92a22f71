// Depth across a triangle, and the key by which depths are compared.
// Every float operation is pinned, so a fragment gets the same bits in every pipeline.

#include "view.wgsl"

// The key and the id of a pixel that nothing covers. As a depth it would be a NaN.
const EMPTY = 0xffffffffu;
// Cap n has the id FIRST_CAP_ID + n. No triangle's is so high.
const FIRST_CAP_ID = 0xfff00000u;

struct DepthPlane {
  base: f32,
  // The change in depth for a unit of the edge values opposite corners 1 and 2.
  slopes: vec2f,
  // The least and the greatest.
  range: vec2f,
}

fn depthPlane(depth: vec3f, area: f32) -> DepthPlane {
  let slopes = pin2(pin2(depth.yz - depth.x) * pin1(1 / area));
  return DepthPlane(depth.x, slopes, vec2f(min(min(depth.x, depth.y), depth.z), max(max(depth.x, depth.y), depth.z)));
}

fn depthChange(plane: DepthPlane, edgeValues: vec2f) -> f32 {
  return pinnedDot2(plane.slopes, edgeValues);
}

// All 32 bits of the float, rearranged so that unsigned order is numeric order.
fn depthKey(depth: f32) -> u32 {
  let bits = bitcast<u32>(depth);
  return select(bits | 0x80000000u, ~bits, bits > 0x80000000u);
}

fn depthFromKey(key: u32) -> f32 {
  return bitcast<f32>(select(~key, key & 0x7fffffffu, key >= 0x80000000u));
}

// Keeps rounding from carrying a distant fragment's -1 / w past zero.
fn clampDepth(depth: f32, range: vec2f) -> f32 {
  return clamp(depth, range.x, range.y);
}
