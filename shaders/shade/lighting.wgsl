// From a surface to the light that it sends towards the eye. All colours are linear.
// A light of strength 1 makes a white, matt surface that faces it white.

#include "lamps.wgsl"
#include "surface.wgsl"

const MAX_LIGHTS = 64u;

// Set if there are directional, point or spot lights.
override HAS_LIGHTS: bool;

// A light has no size, so a perfect mirror would never show it.
const MIN_ROUGHNESS = 0.05;

struct Light {
  // Relative and homogeneous: with w = 0, the direction towards the light.
  place: vec4f,
  // Its dot product with (direction towards the light, 1) rises from 0 at a spot's edge to 1 in its core.
  cone: vec4f,
  color: vec3f,
  inverseRange: f32,
}

struct Lighting {
  // The camera's right, up and back in the world.
  viewAxes: mat3x3f,
  ambient: vec3f,
  headlight: f32,
  studio: f32,
  lightCount: u32,
  lights: array<Light, MAX_LIGHTS>,
}

var<uniform> lighting: Lighting;

// What GGX microfacets would send to the eye if they reflected all light, times pi. `cosines` are those of the normal
// to the light, the eye and `halfway`.
fn microfacetLobe(givenRoughness: f32, normal: vec3f, halfway: vec3f, cosines: vec3f) -> f32 {
  let roughness = max(givenRoughness, MIN_ROUGHNESS);
  let alphaSquared = roughness * roughness * roughness * roughness;
  let offAxis = cross(normal, halfway);
  let spread = dot(offAxis, offAxis) + cosines.z * cosines.z * alphaSquared;
  let masking = cosines.xy + sqrt(mix(cosines.xy * cosines.xy, vec2f(1), alphaSquared));
  return alphaSquared / max(spread * spread * masking.x * masking.y, 1e-20);
}

// The metallic-roughness model of glTF 2.0, appendix B, times pi and the cosine.
fn reflected(surface: Surface, normal: vec3f, towardEye: vec3f, towardLight: vec3f) -> vec3f {
  let halfway = direction(towardEye + towardLight);
  let cosines = saturate(normal * mat3x3f(towardLight, towardEye, halfway));
  let specular = microfacetLobe(surface.roughness, normal, halfway, cosines);
  let grazing = fifthPower(1 - saturate(dot(towardEye, halfway)));
  let dielectric = mix(surface.color, vec3f(specular), mix(DIELECTRIC_REFLECTANCE, 1, grazing));
  let metal = specular * mix(surface.color, vec3f(1), grazing);
  return mix(dielectric, metal, surface.metallic) * cosines.x;
}

// What a light gives a point.
struct Incidence {
  towardLight: vec3f,
  color: vec3f,
}

// Range and cone fade as in glTF's KHR_lights_punctual.
fn incidenceOf(light: Light, position: vec3f) -> Incidence {
  let offset = light.place.xyz - position * light.place.w;
  let towardLight = direction(offset);
  let distanceSquared = max(dot(offset, offset), 1e-30);
  let reachSquared = distanceSquared * light.inverseRange * light.inverseRange;
  let inCone = saturate(dot(light.cone, vec4f(towardLight, 1)));
  let share = saturate(1 - reachSquared * reachSquared) * inCone * inCone / distanceSquared;
  return Incidence(towardLight, light.color * share);
}

fn litColor(surface: Surface) -> vec3f {
  let normal = direction(surface.normal);
  let viewNormal = normal * lighting.viewAxes;
  let studio = lighting.studio;
  let matt = lighting.ambient + lighting.headlight * max(viewNormal.z, 0);
  var color = surface.color * matt + studio * underStudioLamps(surface, viewNormal);

  if HAS_MATERIALS {
    let towardEye = direction(surface.towardEye) * lighting.viewAxes;
    color += studio * studioReflection(surface, viewNormal, towardEye);
  }
  if HAS_LIGHTS {
    let towardEye = direction(surface.towardEye);
    for (var i = 0u; i < lighting.lightCount; i++) {
      let incidence = incidenceOf(lighting.lights[i], surface.position);
      color += incidence.color * reflected(surface, normal, towardEye, incidence.towardLight);
    }
  }
  return color;
}
