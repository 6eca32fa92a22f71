// The light that a surface sends to the eye in one pass. It is all that would reach it in the open, less what this
// pass's shadows take away. One pass may take too much, and even go below zero: it is their mean that is right.

#include "../shade/lighting.wgsl"
#include "../shade/look.wgsl"
#include "environment.wgsl"
#include "finish.wgsl"
#include "shadow.wgsl"
#include "tone-mapping.wgsl"

override SHOWS_ENVIRONMENT: bool;
// Set if nothing will be added to this radiance, which then goes straight into the picture.
override DEVELOPS: bool;

// A little less than half floats hold.
const MAX_RADIANCE = 60000.0;
// More than snapping moves a surface.
const SNAPPING_ERROR_PIXELS = 1.0 / 32;

// The line of sight of a sample.
struct Sight {
  ndc: vec2f,
  // In the world, and of unit length.
  towardEye: vec3f,
}

// From the pixel alone, and not by interpolation, so that every tile of a picture gets the same bits.
fn sightAt(position: vec4f) -> Sight {
  let ndc = ndcFromPixel(position.xy - 0.5);
  return Sight(ndc, direction(towardEyeFrom(vec4f(ndc, 0, 1))));
}

// One of so many places in the unit disc. They turn from pixel to pixel by Jimenez's interleaved gradient noise (2014),
// and from pass to pass.
fn spiralTap(sight: Sight, tap: u32, count: u32) -> vec2f {
  const goldenAngle = 2.3999632;
  let pixel = floor(sight.ndc * view.subpixelsPerNdc / SUBPIXELS);
  let noise = fract(52.982919 * fract(dot(pixel, vec2f(0.06711056, 0.00583715))));
  let shifts = fract(noise + studio.passNumber * vec2f(0.7548777, 0.5698403));
  let angle = 6.2831853 * shifts.x + goldenAngle * f32(tap);
  return vec2f(cos(angle), sin(angle)) * ((f32(tap) + shifts.y) / f32(count));
}

fn receiverAt(sight: Sight, depth: f32, normal: vec3f, facetSize: f32) -> Receiver {
  let relative = view.relativeFromClip * vec4f(sight.ndc, depth, 1);
  let position = relative.xyz * (1 / relative.w);
  let upwards = view.relativeFromClip[1];
  let pixelSize = length(upwards.xyz - position * upwards.w) * abs(SUBPIXELS / (view.subpixelsPerNdc.y * relative.w));
  let facing = direction(normal) * select(1.0, -1.0, dot(normal, sight.towardEye) < 0);
  return Receiver(position, facing, pixelSize * (view.lodError + SNAPPING_ERROR_PIXELS), facetSize);
}

// With the light that bounces between microfacets, which keeps a rough surface's energy. After Fdez-Agüera,
// "A Multiple-Scattering Microfacet Model for Real-Time Image-based Lighting" (2019).
struct Albedo {
  once: vec3f,
  repeatedly: vec3f,
}

fn albedoOf(reflectance: vec3f, grazing: f32, microfacets: vec3f) -> Albedo {
  let once = reflectance * microfacets.x + grazing * microfacets.y;
  let lost = 1 - microfacets.x - microfacets.y;
  let mean = mix(reflectance, vec3f(grazing), 1.0 / 21);
  return Albedo(once, once * lost * mean / (1 - lost * mean));
}

fn greatestOf(color: vec3f) -> f32 {
  return max(max(color.r, color.g), color.b);
}

// How a surface parts the light that it gets, as seen from the eye. Each layer has what those above leave.
struct Layers {
  clearcoat: f32,
  underClearcoat: f32,
  sheen: vec3f,
  base: f32,
  glossy: vec3f,
  matt: vec3f,
  transmitted: vec3f,
  // What bounces between microfacets adds to a metal's highlight.
  regained: vec3f,
}

fn layersOf(surface: Surface, finish: Finish) -> Layers {
  let cosine = dot(surface.normal, surface.towardEye);
  var layers: Layers;
  if HAS_CLEARCOAT {
    let microfacets = albedosAt(dot(finish.clearcoatNormal, surface.towardEye), finish.clearcoatRoughness);
    layers.clearcoat = finish.clearcoat * (DIELECTRIC_REFLECTANCE * microfacets.x + microfacets.y);
  }
  layers.underClearcoat = 1 - layers.clearcoat;
  if HAS_SHEEN {
    layers.sheen = layers.underClearcoat * finish.sheenColor * albedosAt(cosine, finish.sheenRoughness).z;
  }
  layers.base = layers.underClearcoat - greatestOf(layers.sheen);

  let microfacets = albedosAt(cosine, surface.roughness);
  let dielectric = albedoOf(finish.reflectance, finish.specular, microfacets);
  let entering = surface.color * (1 - greatestOf(dielectric.once + dielectric.repeatedly));
  layers.glossy = dielectric.once;
  layers.matt = dielectric.repeatedly + entering * (1 - finish.transmission);
  layers.regained = vec3f(1);
  if HAS_MATERIALS {
    let metal = albedoOf(min(surface.color, vec3f(1)), 1, microfacets);
    layers.glossy = layers.base * mix(layers.glossy, metal.once, surface.metallic);
    layers.matt = layers.base * mix(layers.matt, metal.repeatedly, surface.metallic);
    layers.transmitted = entering * (layers.base * finish.transmission * (1 - surface.metallic));
    layers.regained += surface.metallic * surface.color * (1 / (microfacets.x + microfacets.y) - 1);
  }
  return layers;
}

// The environment as a glossy layer mirrors it. `matt` is the share of the irradiance that is blocked.
fn mirroredBy(normal: vec3f, towardEye: vec3f, roughness: f32, shadows: vec2f, matt: vec3f) -> vec3f {
  // A rough surface's lobe leans from the mirrored direction to the normal.
  let spread = roughness * roughness;
  let mirrored = direction(mix(reflect(-towardEye, normal), normal, spread * spread));
  let uv = environmentUv(mirrored);
  if !HAS_MATERIALS {
    return blurredRadianceAt(uv, roughness) * (1 - matt);
  }
  let inLobe = glossyLobe(mirrored * studio.directions) * saturate(8 * (normal * studio.directions));
  // Towards an outline, each pass's sample has another normal. The few directions in a narrow lobe would speckle it.
  let width = saturate(max(1.5 * roughness - 0.3, 1.5 - 5 * dot(normal, towardEye)));
  let blocked = mix(blockedShare(shadows * inLobe, uv, LAYER_GLOSSY_TOTAL), matt, width);
  return blurredRadianceAt(uv, roughness) * (1 - blocked);
}

fn underEnvironment(surface: Surface, finish: Finish, layers: Layers, shadows: vec2f) -> vec3f {
  let uv = environmentUv(surface.normal);
  let matt = blockedShare(shadows * saturate(surface.normal * studio.directions), uv, LAYER_MATT_TOTAL);
  var radiance = (layers.matt + layers.sheen) * irradianceAt(uv) * (1 - matt)
    + layers.glossy * mirroredBy(surface.normal, surface.towardEye, surface.roughness, shadows, matt);
  if HAS_CLEARCOAT {
    radiance += layers.clearcoat * mirroredBy(finish.clearcoatNormal, surface.towardEye, finish.clearcoatRoughness, shadows, matt);
  }
  return radiance * finish.occlusion;
}

// Estevez and Kulla's distribution (2017) with Neubelt and Pettineo's masking (2013), times pi.
fn fibreLobe(roughness: f32, cosines: vec3f) -> f32 {
  let power = pow(max(roughness, MIN_SHEEN_ROUGHNESS), -2);
  let fibres = (1 + power / 2) * pow(max(1 - cosines.z * cosines.z, 1e-20), power / 2);
  return fibres / max(4 * (cosines.x + cosines.y - cosines.x * cosines.y), 1e-3);
}

// As `reflected`, with the finish.
fn reflectedByLayers(surface: Surface, finish: Finish, layers: Layers, towardLight: vec3f) -> vec3f {
  let halfway = direction(surface.towardEye + towardLight);
  let rays = mat3x3f(towardLight, surface.towardEye, halfway);
  let cosines = saturate(surface.normal * rays);
  let specular = microfacetLobe(surface.roughness, surface.normal, halfway, cosines);
  let grazing = fifthPower(1 - saturate(dot(surface.towardEye, halfway)));
  let fresnel = mix(finish.reflectance, vec3f(finish.specular), grazing);
  let dielectric = surface.color * ((1 - greatestOf(fresnel)) * (1 - finish.transmission)) + specular * fresnel;
  let metal = specular * mix(surface.color, vec3f(1), grazing);
  var radiance = layers.base * layers.regained * mix(dielectric, metal, surface.metallic) * cosines.x;
  if HAS_SHEEN {
    radiance += finish.sheenColor * (layers.underClearcoat * fibreLobe(finish.sheenRoughness, cosines) * cosines.x);
  }
  if HAS_CLEARCOAT {
    let own = saturate(finish.clearcoatNormal * rays);
    let lobe = microfacetLobe(finish.clearcoatRoughness, finish.clearcoatNormal, halfway, own);
    radiance += finish.clearcoat * mix(DIELECTRIC_REFLECTANCE, 1, grazing) * lobe * own.x;
  }
  return radiance;
}

// The surface's vectors are of unit length.
fn radianceOf(surface: Surface, finish: Finish, layers: Layers, receiver: Receiver) -> vec3f {
  var radiance = underEnvironment(surface, finish, layers, directionShadows(receiver));
  let unshadowed = lighting.ambient + lighting.headlight * max(dot(surface.normal, lighting.viewAxes[2]), 0);
  radiance += surface.color * (1 - finish.transmission) * unshadowed;
  if HAS_LIGHTS {
    for (var i = 0u; i < lighting.lightCount; i++) {
      let incidence = incidenceOf(lighting.lights[i], surface.position);
      let arriving = incidence.color * (1 - lightShadow(i, receiver));
      radiance += arriving * reflectedByLayers(surface, finish, layers, incidence.towardLight);
    }
  }
  return radiance;
}

fn exposed(radiance: vec3f) -> vec3f {
  return clamp(radiance * studio.exposure, vec3f(-MAX_RADIANCE), vec3f(MAX_RADIANCE));
}

// What is seen where no surface is. A background of one colour is left clear, so that it escapes tone mapping.
fn beyond(sight: Sight) -> vec4f {
  if SHOWS_ENVIRONMENT {
    return vec4f(exposed(studio.strength * sharpRadianceAt(environmentUv(-sight.towardEye))), 1);
  }
  return vec4f();
}

// Fogged and premultiplied, as `own` is. That is exposed already.
fn seenAt(sight: Sight, depth: f32, own: vec4f) -> vec4f {
  let fade = fadeAt(sight.ndc, depth);
  let color = vec4f(own.rgb * fade.intensity, own.a);
  if !FADES {
    return color;
  }
  return mix(color, (studio.fogColor + beyond(sight) * (1 - studio.fogColor.a)) * own.a, fade.fog);
}

fn written(radiance: vec4f) -> vec4f {
  if DEVELOPS {
    return developed(radiance);
  }
  return radiance;
}
