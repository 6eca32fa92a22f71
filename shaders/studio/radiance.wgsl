// The light that a surface sends to the eye in one pass. It is all that would reach it in the open, less what this
// pass's shadows take away. One pass may take too much, and even go below zero: it is their mean that is right.

#include "../shade/lighting.wgsl"
#include "../shade/look.wgsl"
#include "environment.wgsl"
#include "shadow.wgsl"

override SHOWS_ENVIRONMENT: bool;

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

fn relativeAt(ndc: vec2f, depth: f32) -> vec3f {
  let relative = view.relativeFromClip * vec4f(ndc, depth, 1);
  return relative.xyz / relative.w;
}

fn receiverAt(sight: Sight, depth: f32, normal: vec3f, facetSize: f32) -> Receiver {
  let position = relativeAt(sight.ndc, depth);
  let pixelSize = distance(position, relativeAt(sight.ndc + vec2f(0, SUBPIXELS / view.subpixelsPerNdc.y), depth));
  let facing = direction(normal) * select(1.0, -1.0, dot(normal, sight.towardEye) < 0);
  return Receiver(position, facing, pixelSize * (view.lodError + SNAPPING_ERROR_PIXELS), facetSize);
}

fn directionShadows(receiver: Receiver, nextMap: ptr<function, u32>) -> vec2f {
  var shadows: vec2f;
  for (var i = 0u; i < DIRECTION_COUNT; i++) {
    shadows[i] = shadowOf(i, receiver, nextMap);
  }
  return shadows;
}

// With the light that bounces between microfacets, which keeps a rough surface's energy. After Fdez-Agüera,
// "A Multiple-Scattering Microfacet Model for Real-Time Image-based Lighting" (2019).
struct Albedo {
  once: vec3f,
  repeatedly: vec3f,
}

fn albedoOf(reflectance: vec3f, microfacets: vec2f) -> Albedo {
  let once = reflectance * microfacets.x + microfacets.y;
  let lost = 1 - microfacets.x - microfacets.y;
  let mean = mix(reflectance, vec3f(1), 1.0 / 21);
  return Albedo(once, once * lost * mean / (1 - lost * mean));
}

fn underEnvironment(surface: Surface, microfacets: vec2f, shadows: vec2f) -> vec3f {
  let normal = surface.normal;
  let dielectric = albedoOf(vec3f(DIELECTRIC_REFLECTANCE), microfacets);
  let metal = albedoOf(min(surface.color, vec3f(1)), microfacets);
  let diffuse = dielectric.repeatedly + surface.color * (1 - dielectric.once - dielectric.repeatedly);

  // A rough surface's lobe leans from the mirrored direction to the normal.
  let spread = surface.roughness * surface.roughness;
  let mirrored = direction(mix(reflect(-surface.towardEye, normal), normal, spread * spread));
  let uvs = array(environmentUv(normal), environmentUv(mirrored));
  let cosines = saturate(normal * studio.directions);
  let matt = blockedShare(shadows * cosines, uvs[0], LAYER_MATT_TOTAL);
  let inLobe = glossyLobe(mirrored * studio.directions) * saturate(8 * cosines);
  let glossy = mix(blockedShare(shadows * inLobe, uvs[1], LAYER_GLOSSY_TOTAL), matt, saturate(1.5 * surface.roughness - 0.3));

  return mix(diffuse, metal.repeatedly, surface.metallic) * irradianceAt(uvs[0]) * (1 - matt)
    + mix(dielectric.once, metal.once, surface.metallic) * blurredRadianceAt(uvs[1], surface.roughness) * (1 - glossy);
}

// The surface's vectors are of unit length.
fn radianceOf(surface: Surface, receiver: Receiver) -> vec3f {
  var nextMap = 0u;
  let microfacets = microfacetAlbedo(saturate(dot(surface.normal, surface.towardEye)), surface.roughness);
  var radiance = underEnvironment(surface, microfacets, directionShadows(receiver, &nextMap));
  radiance += surface.color * (lighting.ambient + lighting.headlight * max(dot(surface.normal, lighting.viewAxes[2]), 0));
  if HAS_LIGHTS {
    let regained = 1 + surface.metallic * surface.color * (1 / (microfacets.x + microfacets.y) - 1);
    for (var i = 0u; i < lighting.lightCount; i++) {
      let unshadowed = underLight(lighting.lights[i], surface, surface.normal, surface.towardEye);
      radiance += regained * unshadowed * (1 - shadowOf(DIRECTION_COUNT + i, receiver, &nextMap));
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

// Exposed, fogged and premultiplied.
fn seenAt(sight: Sight, depth: f32, radiance: vec3f) -> vec4f {
  let fade = fadeAt(sight.ndc, depth);
  let color = vec4f(exposed(radiance) * fade.intensity, 1);
  if !FADES {
    return color;
  }
  return mix(color, studio.fogColor + beyond(sight) * (1 - studio.fogColor.a), fade.fog);
}
