// Whether a point between the samples is hidden by the surfaces that the samples show. There is no bias
// to tune: the surface is rebuilt at the point itself, which is exact for a plane at any slope.

#include "../common/visibility.wgsl"

// Two roundings of one depth differ by less than this share of it.
const DEPTH_ROUNDING = 2e-6;
// Snapping shifts a surface by less than this many pixels.
const SNAPPING_SHIFT = 1.0 / 64;

fn keysAt(x: vec4i, y: vec4i) -> vec4u {
  let at = vec4u(clamp(y, vec4i(), vec4i(view.size.y - 1)) * view.size.x + clamp(x, vec4i(), vec4i(view.size.x - 1)));
  return vec4u(visibility[at.x].key, visibility[at.y].key, visibility[at.z].key, visibility[at.w].key);
}

// An empty sample takes the depth given for it.
fn depthsOf(keys: vec4u, empty: vec4f) -> vec4f {
  let bits = select(~keys, keys & vec4u(0x7fffffffu), keys >= vec4u(0x80000000u));
  return bitcast<vec4f>(select(bits, bitcast<vec4u>(empty), keys == vec4u(EMPTY)));
}

// A valley between two samples is deeper than the line that joins them, by no more than the lesser of the
// surface's bends at the two. `bends` holds two such pairs.
fn valleyDepth(bends: vec4f) -> f32 {
  return max(0, max(min(bends.x, bends.y), min(bends.z, bends.w)));
}

// The point is in pixels and depth, and lies on the triangle with this id.
fn isInSight(point: vec3f, id: u32) -> bool {
  let corner = clamp(vec2i(floor(point.xy)), vec2i(), max(view.size - 2, vec2i()));
  let x = corner.x + vec4i(0, 1, 0, 1);
  let y = corner.y + vec4i(0, 0, 1, 1);
  let at = vec4u(min(y, vec4i(view.size.y - 1)) * view.size.x + min(x, vec4i(view.size.x - 1)));
  let ids = vec4u(visibility[at.x].id, visibility[at.y].id, visibility[at.z].id, visibility[at.w].id);

  // Relative to the point, so positive where the surface is behind it.
  let inner = depthsOf(keysAt(x, y), vec4f(point.z)) - point.z;
  let beside = depthsOf(keysAt(x + vec4i(-1, 1, -1, 1), y), vec4f(point.z)) - point.z;
  let aboveAndBelow = depthsOf(keysAt(x, y + vec4i(-1, -1, 1, 1)), vec4f(point.z)) - point.z;

  let share = point.xy - vec2f(corner);
  let rows = mix(inner.xz, inner.yw, share.x);
  let twist = abs(inner.x - inner.y - inner.z + inner.w);
  let valleys = valleyDepth(2 * inner - inner.yxwz - beside) + valleyDepth((2 * inner - inner.zwxy - aboveAndBelow).xzyw);
  let slope = abs(inner.x - inner.y) + abs(inner.x - inner.z);
  let uncertainty = twist + valleys + SNAPPING_SHIFT * slope + DEPTH_ROUNDING * abs(point.z);
  // Beside its own triangle or an empty sample, the point is within a pixel of being in sight.
  let isBeside = max(abs(vec4f(x) - point.x), abs(vec4f(y) - point.y)) < vec4f(1);
  return any(isBeside & ((ids == vec4u(id)) | (ids == vec4u(EMPTY)))) | (mix(rows.x, rows.y, share.y) + uncertainty >= 0);
}
