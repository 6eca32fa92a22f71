// The light from all around, as src/render/studio/environment-tables.ts has prepared it.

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

// Equirectangular, of a unit vector in the world.
fn environmentUv(toward: vec3f) -> vec2f {
  let own = toward * studio.environmentFromWorld;
  let azimuth = atan2(own.z, select(own.x, 1e-20, own.x == 0));
  return vec2f(0.5 + azimuth / 6.2831853, acos(clamp(own.y, -1, 1)) / 3.1415927);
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
  let place = roughness * BLUR_COUNT;
  let layer = min(i32(place), BLUR_COUNT - 1);
  let share = place - f32(layer);
  if layer == 0 {
    return studio.strength * mix(sharpRadianceAt(uv), tableAt(uv, 0), share * share);
  }
  return studio.strength * mix(tableAt(uv, layer - 1), tableAt(uv, layer), share);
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
