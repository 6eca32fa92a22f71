// The plain look's own light: three lamps, a sky and a floor, all of which move with the camera.
// Vectors are of unit length and in view space: x to the right, y up, z towards the viewer.

#include "surface.wgsl"

// Towards the key, fill and back lamp, and their colours.
const LAMPS = mat3x3f(-0.4402, 0.5803, 0.6852, 0.7906, -0.0801, 0.6071, 0.5592, 0.4793, -0.6765);
const LAMP_COLORS = mat3x3f(0.82, 0.795, 0.75, 0.2, 0.215, 0.245, 0.42, 0.44, 0.48);
// Between the key lamp and the view axis.
const KEY_HALFWAY = vec3f(-0.2398, 0.3161, 0.9179);
const SKY = vec3f(0.12, 0.13, 0.15);
const FLOOR = vec3f(0.075, 0.066, 0.058);
// Narrows the highlight on a matt surface, which helps to show a scan's form.
const HIGHLIGHT_NARROWING = 0.8;

// What a white, matt surface sends back.
fn studioDiffuse(normal: vec3f) -> vec3f {
  return LAMP_COLORS * max(normal * LAMPS, vec3f()) + (SKY + FLOOR) / 2 + (SKY - FLOOR) / 2 * normal.y;
}

// 0 for a surface that is MATT or rougher, and 1 for a mirror.
fn glossOf(roughness: f32) -> f32 {
  return saturate(1 - roughness * roughness / (MATT * MATT));
}

// Diffuse light, and the key lamp's highlight on a matt dielectric. The eye is taken to be far away, so a
// flat face of a plain mesh has one colour.
fn underStudioLamps(surface: Surface, normal: vec3f) -> vec3f {
  let roughness = select(MATT, max(surface.roughness, MATT), HAS_MATERIALS) * HIGHLIGHT_NARROWING;
  let alphaSquared = roughness * roughness * roughness * roughness;
  let alongHalfway = dot(normal, KEY_HALFWAY);
  let spread = 1 - alongHalfway * alongHalfway * (1 - alphaSquared);
  let highlight = max(dot(normal, LAMPS[0]), 0) * (DIELECTRIC_REFLECTANCE / 4 * alphaSquared) / (spread * spread);
  let diffuse = surface.color * studioDiffuse(normal);
  if HAS_MATERIALS {
    return (diffuse + highlight * (1 - glossOf(surface.roughness))) * (1 - surface.metallic);
  }
  return diffuse + highlight;
}

// What a mirror shows in a direction: a bright wall over a dark floor, and the lamps as soft discs.
// Blurring spreads a lamp's light, and adds none.
fn studioSurroundings(toward: vec3f, blur: f32) -> vec3f {
  let horizon = smoothstep(-1.0, 1.0, (toward.y + 0.2) / (0.06 + 1.4 * blur));
  let wall = mix(vec3f(0.62, 0.63, 0.65), vec3f(0.3, 0.33, 0.38), saturate(toward.y));
  let floor = mix(vec3f(0.09, 0.085, 0.08), vec3f(0.26, 0.245, 0.23), saturate(-toward.y));
  let width = 0.035 + 0.8 * blur;
  let offAxis = (1 - toward * LAMPS) / width;
  return mix(floor, wall, horizon) + LAMP_COLORS * exp2(-offAxis * offAxis) * (0.33 / width);
}

// All that a metal shows, and the sheen of a dielectric that is smoother than MATT.
fn studioReflection(surface: Surface, normal: vec3f, towardEye: vec3f) -> vec3f {
  let roughness = surface.roughness;
  let blur = roughness * roughness;
  let grazing = fifthPower(1 - saturate(dot(normal, towardEye))) * (1 - roughness);
  let sheen = mix(DIELECTRIC_REFLECTANCE, 1, grazing) * glossOf(roughness);
  let metal = mix(surface.color, vec3f(1), grazing) * (1 - 0.15 * blur);
  let mirrored = studioSurroundings(reflect(-towardEye, normal), blur);
  // The rougher a surface is, the more it scatters as a matt one does.
  return mix(vec3f(sheen), metal, surface.metallic) * mix(mirrored, studioDiffuse(normal), blur);
}
