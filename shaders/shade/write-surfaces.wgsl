// A fragment a pixel: all that another engine needs to light a surface. src/three/surface-material.ts unpacks it.

#include "../studio/finish.wgsl"
#include "resolve.wgsl"

// Beside the exponent of an emission.
const EMISSION_BIAS = 128.0;

// A distance's bits are flipped by these of the largest float, so that a texture of zeros has no surface.
const DISTANCE_MASK = 0x7f7fffffu;

struct Surfaces {
  // Colour and alpha; the normal in the world; metallic, roughness, occlusion and whether it is unlit;
  // the distance along the view axis.
  @location(0) basic: vec4u,
  // Emission; specular colour and 1 / ior; sheen; clearcoat, its roughness, transmission and specular.
  @location(1) rich: vec4u,
}

// Octahedral, as a vertex's is.
fn packNormal(normal: vec3f) -> u32 {
  let point = normal.xy / max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-37);
  let folded = (1 - abs(point.yx)) * select(vec2f(-1), vec2f(1), point >= vec2f());
  return pack2x16unorm(0.5 + 0.5 * select(point, folded, normal.z < 0));
}

// Dark colours need the finer steps.
fn packColor(color: vec3f, fourth: f32) -> u32 {
  return pack4x8unorm(vec4f(sqrt(color), fourth));
}

fn distanceAt(pixel: vec2f, key: u32) -> u32 {
  let relative = view.relativeFromClip * vec4f(ndcFromPixel(pixel), depthFromKey(key), 1);
  return bitcast<u32>(dot(look.viewAxis, relative) / relative.w) ^ DISTANCE_MASK;
}

// How far the normal turns from one pixel to the next, as three.js measures it to keep highlights from sparkling.
fn normalSpread(pixel: vec2f, cluster: VisibleCluster, facet: Facet) -> f32 {
  if !SMOOTH {
    return 0;
  }
  let weights = triangleWeights(cornerOffsets(objectViews[cluster.slot].clipFromObject, facet.positions, pixel));
  let axes = mat3x3f(direction(view.relativeFromClip[0].xyz), direction(view.relativeFromClip[1].xyz), direction(look.viewAxis.xyz));
  let here = direction(blendedNormal(cluster, facet.transform, facet.vertices, weights.atPixel));
  let right = direction(blendedNormal(cluster, facet.transform, facet.vertices, weights.atPixel + weights.slopes[0]));
  let below = direction(blendedNormal(cluster, facet.transform, facet.vertices, weights.atPixel + weights.slopes[1]));
  let turn = max(abs((right - here) * axes), abs((below - here) * axes));
  return max(turn.x, max(turn.y, turn.z));
}

fn surfacesAt(ray: Ray) -> Surfaces {
  let pixel = ray.position.xy - 0.5;
  let sample = visibility[pixelIndex(vec2i(ray.position.xy))];
  var packed = Surfaces();
  if sample.id < FIRST_CAP_ID {
    let cluster = visibleClusters[candidates[sample.id >> TRIANGLE_BITS]];
    if HAS_HEAPS && !isInHeap(cluster) {
      discard;
    }
    let facet = facetOf(cluster, sample.id & (MAX_CLUSTER_TRIANGLES - 1));
    let appearance = appearanceAt(pixel, ray.towardEye, cluster, facet, 0);
    let surface = appearance.surface;
    var finish = NO_FINISH;
    var ior = 1.5;
    if HAS_FINISH {
      finish = finishOf(appearance.mapping);
      ior = materials[appearance.mapping.attributes.material].ior;
    }
    let roughnesses = max(vec2f(surface.roughness, finish.clearcoatRoughness), vec2f(MIN_ROUGHNESS)) + normalSpread(pixel, cluster, facet);
    let amplitude = (ior - 1) / (ior + 1);
    let specularColor = finish.reflectance / max(amplitude * amplitude * finish.specular, 1e-6);
    let exponent = ceil(log2(max(max(appearance.emissive.r, appearance.emissive.g), max(appearance.emissive.b, 1e-9))));
    packed.basic = vec4u(
      packColor(surface.color, select(1, appearance.alpha * objects[cluster.slot].opacity, SEES_THROUGH)),
      packNormal(surface.normal),
      pack4x8unorm(vec4f(surface.metallic, roughnesses.x, finish.occlusion, f32(appearance.isUnlit))),
      distanceAt(pixel, sample.key),
    );
    packed.rich = vec4u(
      packColor(appearance.emissive * exp2(-exponent), (exponent + EMISSION_BIAS) / 255),
      packColor(specularColor, 1 / ior),
      packColor(finish.sheenColor, finish.sheenRoughness),
      pack4x8unorm(vec4f(finish.clearcoat, roughnesses.y, finish.transmission, finish.specular)),
    );
  }
  return packed;
}

// These two run once for each heap of geometry.
@fragment
fn writeRichSurfaces(ray: Ray) -> Surfaces {
  return surfacesAt(ray);
}

@fragment
fn writeSurfaces(ray: Ray) -> @location(0) vec4u {
  return surfacesAt(ray).basic;
}

@fragment
fn writeDistances(ray: Ray) -> @location(0) vec4u {
  let key = visibility[pixelIndex(vec2i(ray.position.xy))].key;
  return vec4u(select(distanceAt(ray.position.xy - 0.5, key), 0, key == EMPTY));
}

@vertex
fn uncoveredCorner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return cornerOfBackdrop(index);
}

@fragment
fn writeNoSurface() -> @location(0) vec4u {
  return vec4u();
}
