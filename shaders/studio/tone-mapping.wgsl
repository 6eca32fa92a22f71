// From radiance to the colours of a display, which end at 1.

#include "../composite/encode.wgsl"
#include "studio.wgsl"

const TONE_NEUTRAL = 0u;
const TONE_AGX = 1u;
const TONE_ACES = 2u;
const TONE_NONE = 3u;

override TONE_MAPPING: u32;

// Khronos PBR Neutral (2024). It takes off a dielectric's reflection, and so shows a base colour as it is.
fn neutral(radiance: vec3f) -> vec3f {
  const reflection = 0.04;
  const knee = 0.8 - reflection;
  const desaturation = 0.15;
  let least = min(min(min(radiance.r, radiance.g), radiance.b), 2 * reflection);
  let color = radiance - (least - least * least / (4 * reflection));
  let peak = max(max(max(color.r, color.g), color.b), knee);
  let compressed = 1 - (1 - knee) * (1 - knee) / (peak + 1 - 2 * knee);
  return mix(vec3f(compressed), color * (compressed / peak), 1 / (desaturation * (peak - compressed) + 1));
}

// Sobotka's AgX, with Wrensch's polynomial for its curve (2023).
fn agx(radiance: vec3f) -> vec3f {
  const inset = mat3x3f(0.8424791, 0.0423282, 0.0423757, 0.0784336, 0.8784686, 0.0784336, 0.0792237, 0.0791661, 0.879143);
  const outset = mat3x3f(1.196879, -0.0528969, -0.0529716, -0.0980209, 1.1519031, -0.0980435, -0.0990297, -0.0989612, 1.1510737);
  // From ten stops below middle grey to six and a half above it.
  let x = saturate((log2(max(inset * radiance, vec3f(1e-10)) / 0.18) + 10) / 16.5);
  let curve = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
  return pow(max(outset * curve, vec3f(1e-10)), vec3f(2.2));
}

// Hill's fit of the ACES transforms (2016). It is brightened for a lit room, by as much as in three.js.
fn aces(radiance: vec3f) -> vec3f {
  const toAces = mat3x3f(0.59719, 0.076, 0.0284, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
  const fromAces = mat3x3f(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
  let x = toAces * radiance / 0.6;
  return fromAces * ((x * (x + 0.0245786) - 0.0000905) / (x * (0.983729 * x + 0.432951) + 0.238081));
}

fn toneMapped(radiance: vec3f) -> vec3f {
  switch TONE_MAPPING {
    case TONE_NEUTRAL: { return saturate(neutral(radiance)); }
    case TONE_AGX: { return saturate(agx(radiance)); }
    case TONE_ACES: { return saturate(aces(radiance)); }
    default: { return saturate(radiance); }
  }
}

// Over the background, and in sRGB. Both colours are premultiplied.
fn developed(radiance: vec4f) -> vec4f {
  let alpha = saturate(radiance.a);
  let linear = over(vec4f(toneMapped(max(radiance.rgb, vec3f()) * (1 / max(alpha, 1e-6))), 1) * alpha, studio.background);
  return vec4f(encoded(linear.rgb * (1 / max(linear.a, 1e-6))), 1) * linear.a;
}
