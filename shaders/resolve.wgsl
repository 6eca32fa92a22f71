// A fragment a pixel: from the triangle's id to its attributes, then its material, light and fog.
// The backdrop is drawn first. Surfaces follow, over the rectangle that they may cover, once for each
// page of geometry.

#include "shared/appearance.wgsl"
#include "shared/color.wgsl"
#include "shared/consumer.wgsl"
#include "shared/lighting.wgsl"
#include "shared/look.wgsl"
#include "shared/visibility.wgsl"

const COLOR_BY_OBJECT = 0u;
const COLOR_BY_CLUSTER = 1u;
const COLOR_BY_LEVEL = 2u;

// False for the backdrop.
override SHADES: bool;
override SMOOTH: bool;
override SEES_THROUGH: bool;
override HAS_PAGES: bool;
// Set if any object's transform does more than move it.
override HAS_TURNED: bool;
override HAS_PROJECTIVE: bool;
override COLOR_BY: u32;

var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> objectViews: array<ObjectView>;

struct Ray {
  @builtin(position) position: vec4f,
  // In the world.
  @location(0) @interpolate(linear) towardEye: vec3f,
}

// From the first corner to the others, in the world.
fn edgesInWorld(transform: mat4x4f, positions: mat3x3f) -> mat2x3f {
  let edges = mat2x3f(positions[1] - positions[0], positions[2] - positions[0]);
  if !HAS_TURNED {
    return edges;
  }
  let rows = mat3x3f(transform[0].xyz, transform[1].xyz, transform[2].xyz);
  let turned = mat2x3f(edges[0] * rows, edges[1] * rows);
  if !HAS_PROJECTIVE {
    return turned;
  }
  let first = vec4f(positions[0], 1) * transform;
  let growth = transform[3].xyz * edges;
  return turned * first.w - mat2x3f(first.xyz * growth.x, first.xyz * growth.y);
}

// In the world, on either side and of any length. Zero if a corner has no normal.
fn blendedNormal(cluster: VisibleCluster, transform: mat4x4f, vertices: vec3u, weights: vec3f) -> vec3f {
  let words = clusterWords(cluster);
  let normals = mat3x3f(loadNormal(words, vertices.x), loadNormal(words, vertices.y), loadNormal(words, vertices.z));
  var normal = normals * weights;
  if HAS_TURNED {
    // Cofactors carry a normal as the inverse transpose does, and exist for any transform.
    let rows = mat3x3f(transform[0].xyz, transform[1].xyz, transform[2].xyz);
    normal *= mat3x3f(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  }
  let isAffine = !HAS_PROJECTIVE || all(transform[3].xyz == vec3f());
  let hasNormals = isAffine & ((cluster.shape & SHAPE_HAS_NORMALS) != 0)
    & any(normals[0] != vec3f()) & any(normals[1] != vec3f()) & any(normals[2] != vec3f());
  return select(vec3f(), normal, hasNormals);
}

fn colorOf(cluster: VisibleCluster, own: vec3f) -> vec3f {
  switch COLOR_BY {
    case COLOR_BY_CLUSTER: { return distinctColor(cluster.address); }
    case COLOR_BY_LEVEL: { return distinctColor(cluster.shape >> SHAPE_LEVEL_SHIFT); }
    default: { return own; }
  }
}

// Linear colour, and the material's alpha.
fn shade(ray: Ray, cluster: VisibleCluster, triangle: u32, depth: f32) -> vec4f {
  let pixel = ray.position.xy - 0.5;
  let words = clusterWords(cluster);
  let vertices = cornerVertices(page[words.triangles + triangle]);
  let positions = loadPositions(words, vertices);
  let isMark = HAS_MATERIALS & holdsMarks(cluster);
  var transform: mat4x4f;
  if HAS_TURNED {
    transform = objects[cluster.slot].rows;
  }
  let edges = edgesInWorld(transform, positions);
  let face = select(cross(edges[0], edges[1]), ray.towardEye, isMark);
  let side = select(1.0, -1.0, dot(face, ray.towardEye) < 0);
  var surface = Surface(objects[cluster.slot].color, face * side, vec3f(), ray.towardEye, 0, MATT);

  if HAS_LIGHTS {
    let relative = frame.relativeFromClip * vec4f(ndcFromPixel(pixel), depth, 1);
    surface.position = relative.xyz / relative.w;
  }
  var weights: Weights;
  if SMOOTH | HAS_MATERIALS {
    let corners = cornerOffsets(objectViews[cluster.slot].clipFromObject, positions, pixel);
    weights = triangleWeights(corners);
    if HAS_MATERIALS && isMark {
      weights = segmentWeights(corners);
    }
  }
  var isSmooth = false;
  if SMOOTH {
    let normal = blendedNormal(cluster, transform, vertices, weights.atPixel);
    isSmooth = any(normal != vec3f());
    surface.normal = select(surface.normal, select(normal, -normal, dot(normal, surface.normal) < 0), isSmooth);
  }
  if !HAS_MATERIALS {
    surface.color = colorOf(cluster, surface.color);
    return vec4f(litColor(surface), 1);
  }

  let frontSide = select(side, -side, (cluster.shape & SHAPE_MIRRORED) != 0);
  var appearance = appearanceOf(surface, cluster, vertices, weights, edges * frontSide);
  appearance.surface.color = colorOf(cluster, appearance.surface.color);
  // A scan's colours have their light in them already.
  let isLitMark = isSmooth & ((objects[cluster.slot].attributes & ATTRIBUTE_COLOR) == 0);
  let isUnlit = appearance.isUnlit | (isMark & !isLitMark);
  let color = select(litColor(appearance.surface), appearance.surface.color, isUnlit);
  return vec4f(color + select(appearance.emissive, vec3f(), appearance.isUnlit), appearance.alpha);
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Ray {
  let sides = select(vec4i(0, 0, frame.size), plan.covered, SHADES);
  let place = vec2f(select(sides.xy, sides.zw, (vec2u(index) & vec2u(1, 2)) != vec2u()));
  // Towards lesser depth. This is affine in ndc, so it may be interpolated.
  let point = frame.relativeFromClip * vec4f(ndcFromPixel(place - 0.5), 0, 1);
  let nearer = point.xyz * frame.relativeFromClip[2].w - frame.relativeFromClip[2].xyz * point.w;
  return Ray(vec4f((place / vec2f(frame.size) * 2 - 1) * vec2f(1, -1), 0, 1), nearer * frame.depthSign);
}

@fragment
fn main(ray: Ray) -> @location(0) vec4f {
  var color = look.background;

  if SHADES {
    let sample = visibility[pixelIndex(vec2i(ray.position.xy))];
    if sample.id != EMPTY {
      let cluster = visibleClusters[candidates[sample.id >> TRIANGLE_BITS]];
      if HAS_PAGES && !isInPage(cluster) {
        discard;
      }
      let depth = depthFromKey(sample.key);
      let shaded = shade(ray, cluster, sample.id & (MAX_CLUSTER_TRIANGLES - 1), depth);
      color = vec4f(srgbFromLinear(min(shaded.rgb, vec3f(1))), 1);
      if FADES {
        let fade = fadeAt(ndcFromPixel(ray.position.xy - 0.5), depth);
        color = mix(vec4f(color.rgb * fade.intensity, 1), look.fogColor, fade.fog);
      }
      if SEES_THROUGH {
        color *= shaded.a * objects[cluster.slot].opacity;
      }
    }
  }
  return color;
}
