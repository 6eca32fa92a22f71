// The light from all around, as src/render/studio/environment-tables.ts has prepared it.

#include "../shade/surface.wgsl"
#include "studio.wgsl"

// The first layers are the environment as surfaces of evenly rising roughness mirror it. The last of those is also
// its irradiance.
const BLUR_COUNT = 5;
// What the directions of all passes add up to, under a cosine and under `glossyLobe`.
const LAYER_MATT_TOTAL = BLUR_COUNT;
const LAYER_GLOSSY_TOTAL = BLUR_COUNT + 1;
// By the cosine of the view and by roughness.
const LAYER_ALBEDO = BLUR_COUNT + 2;
const TABLE_WIDTH = 128;
const TABLE_HEIGHT = 64;
// Any narrower, and too few of the directions would fall within the lobe.
const GLOSSY_SHARPNESS = 12.0;

// Smoother fibres would show only in a line at the outline.
const MIN_SHEEN_ROUGHNESS = 0.07;

var sharpEnvironment: texture_2d<f32>;
var environmentTables: texture_2d_array<f32>;
var environmentSampler: sampler;

// The angles of two points from their x axes, in half turns. Abramowitz and Stegun's 4.4.47 is within 1e-5 radians,
// and the same on every driver.
fn halfTurnsOf(y: vec2f, x: vec2f) -> vec2f {
  let ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), vec2f(1e-20));
  let square = ratio * ratio;
  let eighth = ratio * (0.3182672 + square * (-0.1051376 + square * (0.0573407 + square * (-0.0270987 + square * 0.006632))));
  let quarter = select(eighth, 0.5 - eighth, abs(y) > abs(x));
  let half = select(quarter, 1 - quarter, x < vec2f());
  return select(half, -half, y < vec2f());
}

// Equirectangular, of a vector in the world.
fn environmentUv(toward: vec3f) -> vec2f {
  let own = toward * studio.environmentFromWorld;
  return halfTurnsOf(vec2f(own.z, length(own.xz)), own.xy) * vec2f(0.5, 1) + vec2f(0.5, 0);
}

fn tableAt(uv: vec2f, layer: i32) -> vec3f {
  return textureSampleLevel(environmentTables, environmentSampler, uv, layer, 0).rgb;
}

fn irradianceAt(uv: vec2f) -> vec3f {
  return studio.strength * tableAt(uv, BLUR_COUNT - 1);
}

fn sharpRadianceAt(uv: vec2f) -> vec3f {
  return textureSampleLevel(sharpEnvironment, environmentSampler, uv, 0).rgb;
}

fn blurredRadianceAt(uv: vec2f, roughness: f32) -> vec3f {
  if !HAS_MATERIALS {
    return studio.strength * tableAt(uv, i32(round(MATT * BLUR_COUNT)) - 1);
  }
  let place = roughness * BLUR_COUNT;
  let layer = min(i32(place), BLUR_COUNT - 1);
  let share = place - f32(layer);
  let finer = select(tableAt(uv, max(layer - 1, 0)), sharpRadianceAt(uv), layer == 0);
  return studio.strength * mix(finer, tableAt(uv, layer), share * select(1, share, layer == 0));
}

// Microfacets that reflect r head-on and g at a grazing angle send back r x + g y of an even light, in one bounce.
// White fibres send back z.
fn albedosAt(cosine: f32, roughness: f32) -> vec3f {
  const size = vec2f(TABLE_WIDTH, TABLE_HEIGHT);
  return tableAt((0.5 + vec2f(saturate(cosine), roughness) * (size - 1)) / size, LAYER_ALBEDO);
}

fn glossyLobe(cosines: vec2f) -> vec2f {
  return exp(GLOSSY_SHARPNESS * (cosines - 1));
}

// The share of the light that this pass's directions take away. Over all passes it comes to 0 where none is blocked,
// and to 1 where all are. So an open surface has no noise, and a closed one no light.
fn blockedShare(blocked: vec2f, uv: vec2f, totalLayer: i32) -> vec3f {
  return studio.weights * blocked / max(tableAt(uv, totalLayer), vec3f(1e-4));
}
