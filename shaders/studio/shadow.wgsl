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

// The ids and the depth keys of visibility buffers.
var shadowAtlas: texture_2d<u32>;

struct Receiver {
  // Relative.
  position: vec3f,
  // Of its facet, on the side that is seen, and of unit length.
  normal: vec3f,
  // How far it may lie from the surface that it stands for.
  error: f32,
  facetSize: f32,
}

fn shadowKeys(texel: vec2i) -> vec4u {
  return vec4u(
    textureLoad(shadowAtlas, texel, 0).y,
    textureLoad(shadowAtlas, texel + vec2i(1, 0), 0).y,
    textureLoad(shadowAtlas, texel + vec2i(0, 1), 0).y,
    textureLoad(shadowAtlas, texel + 1, 0).y,
  );
}

// The share of the four nearest texels that hides the receiver, or -1 if it is not on the map.
fn shadowOn(map: ShadowMap, receiver: Receiver) -> f32 {
  let isPerspective = map.isPerspective != 0;
  let point = vec4f(receiver.position, 1) * map.mapFromRelative;
  let texelSize = map.texelSize * select(1, point.z, isPerspective);
  let texel = map.centre + point.xy / max(texelSize, 1e-30);
  if !(texelSize > 0 && all(texel >= vec2f()) && all(texel < vec2f(map.side - 1))) {
    return -1;
  }

  let first = floor(texel);
  let keys = shadowKeys(map.corner + vec2i(first));
  let isCovered = keys != vec4u(EMPTY);
  let bits = select(~keys, keys & vec4u(0x7fffffffu), keys >= vec4u(0x80000000u));
  let stored = bitcast<vec4f>(select(vec4u(bitcast<u32>(-1f)), bits, isCovered));
  let depths = select(stored, -1 / min(stored, vec4f(-1e-30)), isPerspective);
  let spread = map.texelSize * select(vec4f(1), depths, isPerspective);
  let normal = vec4f(receiver.normal, 0) * map.mapFromRelative;
  let nearer = point.z - depths;
  let heights = normal.x * ((first.x - map.centre.x + vec4f(0, 1, 0, 1)) * spread - point.x)
    + normal.y * ((first.y - map.centre.y + vec4f(0, 0, 1, 1)) * spread - point.y) - normal.z * nearer;

  let tolerance = TOLERANCE_TEXELS * texelSize + receiver.error + ROUNDING * (length(point) + length(receiver.position));
  let isAbove = (heights > vec4f(tolerance)) & (nearer > vec4f());
  let isBeyond = (heights < vec4f(-2 * tolerance)) & (nearer > vec4f(TERMINATOR_FACETS * receiver.facetSize));
  let hides = vec4f(isCovered & (isAbove | isBeyond));
  let rows = mix(hides.xz, hides.yw, texel.x - first.x);
  return mix(rows.x, rows.y, texel.y - first.y);
}

// From 0, where the light reaches it, to 1. Lights are taken in order, and `next` runs through their maps.
fn shadowOf(light: u32, receiver: Receiver, next: ptr<function, u32>) -> f32 {
  var shadow = -1.0;
  for (; *next < studio.mapCount && studio.maps[*next].light == light; *next += 1) {
    if shadow < 0 {
      shadow = shadowOn(studio.maps[*next], receiver);
    }
  }
  return max(shadow, 0);
}
