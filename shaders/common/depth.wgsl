// Depth across a triangle, and the key by which depths are compared.
// Every float operation is pinned, so a fragment gets the same bits in every pipeline.

#include "view.wgsl"

// The key and the id of a pixel that nothing covers. As a depth it would be a NaN.
const EMPTY = 0xffffffffu;
// Cap n has the id FIRST_CAP_ID + n. No triangle's is so high.
const FIRST_CAP_ID = 0xfff00000u;

// Set while a rasterizer runs for the second time, to write the ids that a 32-bit atomic has no room for.
override IS_SECOND_RUN: bool = false;

// A triangle's depth at four samples.
struct DepthPlanes {
  base: f32,
  // The change for a unit of the edge values opposite the second and the third corner.
  second: vec4f,
  third: vec4f,
}

fn depthPlanes(depth: vec3f, areas: vec4f, zero: u32) -> DepthPlanes {
  let rises = pinBy(depth.yzyz - depth.x, zero);
  let scales = pinBy(1 / areas, zero);
  return DepthPlanes(depth.x, pinBy(rises.x * scales, zero), pinBy(rises.y * scales, zero));
}

fn depthChanges(planes: DepthPlanes, second: vec4f, third: vec4f, zero: u32) -> vec4f {
  return pinBy(pinBy(planes.second * second, zero) + pinBy(planes.third * third, zero), zero);
}

// All 32 bits of the float, rearranged so that unsigned order is numeric order.
fn depthKey(depth: f32) -> u32 {
  let bits = bitcast<u32>(depth);
  return select(bits | 0x80000000u, ~bits, bits > 0x80000000u);
}

fn depthFromKey(key: u32) -> f32 {
  return bitcast<f32>(select(~key, key & 0x7fffffffu, key >= 0x80000000u));
}

// The same order in signed integers, for inner loops: a software driver compares those three times as fast.
fn signedKeys(depths: vec4f) -> vec4i {
  let magnitudes = bitcast<vec4i>(depths) & vec4i(0x7fffffff);
  return select(magnitudes, ~magnitudes, depths < vec4f());
}

fn toSigned(words: vec4u) -> vec4i {
  return bitcast<vec4i>(words ^ vec4u(0x80000000u));
}

fn fromSigned(key: i32) -> u32 {
  return bitcast<u32>(key) ^ 0x80000000u;
}

// The least and the greatest signed key.
fn keyRange(depths: vec3f) -> vec2i {
  let keys = signedKeys(depths.xyzz);
  return vec2i(min(min(keys.x, keys.y), keys.z), max(max(keys.x, keys.y), keys.z));
}

// Keeps rounding from carrying a distant fragment's -1 / w past zero.
fn clampedKeys(depths: vec4f, range: vec2i) -> vec4i {
  return clamp(signedKeys(depths), vec4i(range.x), vec4i(range.y));
}
