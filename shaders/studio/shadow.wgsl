// Whether a light reaches a point. What a shadow map holds is compared with the point's own plane, and not with its
// depth. So a plane never shadows itself at any slope, and no bias moves a shadow's edge.

#include "../common/depth.wgsl"
#include "studio.wgsl"

// Shadow maps are drawn within this many texels of the surfaces.
const SHADOW_LOD_ERROR = 0.5;
// Beside that, a texel may hold any part of a surface that is rough within it.
const TOLERANCE_TEXELS = SHADOW_LOD_ERROR + 0.75;
// Of the distances involved.
const ROUNDING = 1e-6;
// A smooth surface is lit a few facets beyond the last one that faces the light.
const TERMINATOR_FACETS = 3.0;

// Set if any of the environment's directions, and any of the other lights, has more than one map.
override HAS_CASCADES: bool;
override HAS_LIGHTS_OF_MANY_MAPS: bool;

// The ids and the depth keys of visibility buffers.
var shadowAtlas: texture_2d<u32>;
var unfilteredSampler: sampler;

struct Receiver {
  // Relative.
  position: vec3f,
  // Of its facet, on the side that is seen, and of unit length.
  normal: vec3f,
  // How far it may lie from the surface that it stands for.
  error: f32,
  facetSize: f32,
}

// Where a point lies for a light.
struct OnMap {
  point: vec3f,
  texel: vec2f,
  texelSize: f32,
  isWithin: bool,
}

fn placeOn(map: ShadowMap, position: vec3f) -> OnMap {
  let point = vec4f(position, 1) * map.mapFromRelative;
  let texelSize = map.texelSize * select(1, point.z, map.isPerspective != 0);
  let texel = map.centre + point.xy / max(texelSize, 1e-30);
  return OnMap(point, texel, texelSize, (texelSize > 0) & all(texel >= vec2f()) & all(texel < vec2f(map.side - 1)));
}

// The share of the four nearest texels that hides the receiver.
fn shadowOn(map: ShadowMap, receiver: Receiver) -> f32 {
  let isPerspective = map.isPerspective != 0;
  let place = placeOn(map, receiver.position);
  let point = place.point;
  let first = select(vec2f(), floor(place.texel), place.isWithin);
  let keys = textureGather(1, shadowAtlas, unfilteredSampler, (map.corner + first + 1) * studio.atlasTexel).wzxy;
  let isCovered = keys != vec4u(EMPTY);
  let bits = select(~keys, keys & vec4u(0x7fffffffu), keys >= vec4u(0x80000000u));
  let stored = bitcast<vec4f>(select(vec4u(bitcast<u32>(-1f)), bits, isCovered));
  let depths = select(stored, -1 / min(stored, vec4f(-1e-30)), isPerspective);
  let spread = map.texelSize * select(vec4f(1), depths, isPerspective);
  let normal = vec4f(receiver.normal, 0) * map.mapFromRelative;
  let nearer = point.z - depths;
  let heights = normal.x * ((first.x - map.centre.x + vec4f(0, 1, 0, 1)) * spread - point.x)
    + normal.y * ((first.y - map.centre.y + vec4f(0, 0, 1, 1)) * spread - point.y) - normal.z * nearer;

  let tolerance = TOLERANCE_TEXELS * place.texelSize + receiver.error + ROUNDING * dot(abs(point) + abs(receiver.position), vec3f(1));
  let isAbove = (heights > vec4f(tolerance)) & (nearer > vec4f());
  let isBeyond = (heights < vec4f(-2 * tolerance)) & (nearer > vec4f(TERMINATOR_FACETS * receiver.facetSize));
  let hides = vec4f(isCovered & (isAbove | isBeyond));
  let share = place.texel - first;
  let rows = mix(hides.xz, hides.yw, share.x);
  return select(0, mix(rows.x, rows.y, share.y), place.isWithin);
}

// From 0, where the light reaches it, to 1.
fn shadowOf(light: u32, receiver: Receiver, hasMany: bool) -> f32 {
  if !hasMany {
    return shadowOn(studio.maps[light], receiver);
  }
  var at = light;
  while studio.maps[at].next != 0 && !placeOn(studio.maps[at], receiver.position).isWithin {
    at = studio.maps[at].next;
  }
  return shadowOn(studio.maps[at], receiver);
}

fn directionShadows(receiver: Receiver) -> vec2f {
  var shadows = vec2f(shadowOf(0, receiver, HAS_CASCADES), 0);
  if !IS_FIRST_PASS {
    shadows.y = shadowOf(1, receiver, HAS_CASCADES);
  }
  return shadows;
}

fn lightShadow(light: u32, receiver: Receiver) -> f32 {
  return shadowOf(DIRECTION_COUNT + light, receiver, HAS_LIGHTS_OF_MANY_MAPS);
}
