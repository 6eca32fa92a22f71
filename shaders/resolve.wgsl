// A fragment a pixel: from the triangle's id to its attributes, then light and fog.
// The backdrop is drawn first. Surfaces follow, over the rectangle that they may cover, once for each
// page of geometry.

#include "shared/color.wgsl"
#include "shared/consumer.wgsl"
#include "shared/lighting.wgsl"
#include "shared/look.wgsl"
#include "shared/object.wgsl"
#include "shared/page.wgsl"
#include "shared/visibility.wgsl"

const COLOR_BY_OBJECT = 0u;
const COLOR_BY_CLUSTER = 1u;
const COLOR_BY_LEVEL = 2u;

// False for the backdrop.
override SHADES: bool;
override SMOOTH: bool;
override SEES_THROUGH: bool;
override HAS_PAGES: bool;
override HAS_PROJECTIVE: bool;
override COLOR_BY: u32;

var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> objects: array<Object>;
var<storage> objectViews: array<ObjectView>;

struct Ray {
  @builtin(position) position: vec4f,
  // In the world, away from the viewer.
  @location(0) @interpolate(linear) direction: vec3f,
}

// From the unclipped corners, in homogeneous coordinates, so they are perspective-correct and the
// same in every piece of a clipped triangle. After Olano and Greer, "Triangle Scan Conversion using
// 2D Homogeneous Coordinates" (1997).
fn barycentrics(clipFromObject: mat4x4f, positions: mat3x3f, ndc: vec2f) -> vec3f {
  let rows = transpose(clipFromObject);
  let xPlane = rows[0] - ndc.x * rows[3];
  let yPlane = rows[1] - ndc.y * rows[3];
  let weights = cross(xPlane.xyz * positions + xPlane.w, yPlane.xyz * positions + yPlane.w);
  let sum = weights.x + weights.y + weights.z;
  // Snapping can give a triangle a sample just outside it.
  return select(saturate(weights / sum), vec3f(1.0 / 3), sum == 0);
}

// In the world, on the side that is seen, and of any length.
fn normalAt(ray: Ray, cluster: VisibleCluster, triangle: u32) -> vec3f {
  let words = clusterWords(cluster);
  let vertices = cornerVertices(page[words.triangles + triangle]);
  let positions = mat3x3f(loadPosition(words, vertices.x), loadPosition(words, vertices.y), loadPosition(words, vertices.z));
  let transform = objects[cluster.slot].rows;
  let rows = mat3x3f(transform[0].xyz, transform[1].xyz, transform[2].xyz);
  let edges = mat2x3f(positions[1] - positions[0], positions[2] - positions[0]);
  var face = cross(edges[0] * rows, edges[1] * rows);
  if HAS_PROJECTIVE {
    let first = vec4f(positions[0], 1) * transform;
    let growth = transform[3].xyz * edges;
    face = cross(edges[0] * rows * first.w - first.xyz * growth.x, edges[1] * rows * first.w - first.xyz * growth.y);
  }
  let seen = face * select(1.0, -1.0, dot(face, ray.direction) > 0);
  if !SMOOTH {
    return seen;
  }

  let normals = mat3x3f(loadNormal(words, vertices.x), loadNormal(words, vertices.y), loadNormal(words, vertices.z));
  let ndc = ndcFromPixel(ray.position.xy - 0.5);
  let blend = normals * barycentrics(objectViews[cluster.slot].clipFromObject, positions, ndc);
  // Cofactors carry a normal as the inverse transpose does, and exist for any transform.
  let world = blend * mat3x3f(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  let isAffine = !HAS_PROJECTIVE || all(transform[3].xyz == vec3f());
  let hasNormals = isAffine & ((cluster.shape & SHAPE_HAS_NORMALS) != 0)
    & any(normals[0] != vec3f()) & any(normals[1] != vec3f()) & any(normals[2] != vec3f());
  return select(seen, select(world, -world, dot(world, seen) < 0), hasNormals);
}

fn colorOf(cluster: VisibleCluster) -> vec3f {
  switch COLOR_BY {
    case COLOR_BY_CLUSTER: { return distinctColor(cluster.address); }
    case COLOR_BY_LEVEL: { return distinctColor(cluster.shape >> SHAPE_LEVEL_SHIFT); }
    default: { return objects[cluster.slot].color; }
  }
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Ray {
  let sides = select(vec4i(0, 0, frame.size), plan.covered, SHADES);
  let place = vec2f(select(sides.xy, sides.zw, (vec2u(index) & vec2u(1, 2)) != vec2u()));
  // Towards greater depth. This is affine in ndc, so it may be interpolated.
  let point = frame.relativeFromClip * vec4f(ndcFromPixel(place - 0.5), 0, 1);
  let direction = frame.relativeFromClip[2].xyz * point.w - point.xyz * frame.relativeFromClip[2].w;
  return Ray(vec4f((place / vec2f(frame.size) * 2 - 1) * vec2f(1, -1), 0, 1), direction * frame.depthSign);
}

@fragment
fn main(ray: Ray) -> @location(0) vec4f {
  let pixel = pixelIndex(vec2i(ray.position.xy));
  var color = look.background;

  if SHADES {
    let id = visibility[pixel].id;
    if id != EMPTY {
      let visible = &visibleClusters[candidates[id >> TRIANGLE_BITS]];
      let cluster = VisibleCluster(id >> TRIANGLE_BITS, visible.slot, visible.address, visible.shape);
      if HAS_PAGES && !isInPage(cluster) {
        discard;
      }
      var position = vec3f();
      if HAS_LIGHTS {
        let relative = frame.relativeFromClip * vec4f(ndcFromPixel(ray.position.xy - 0.5), depthFromKey(visibility[pixel].key), 1);
        position = relative.xyz / relative.w;
      }
      let normal = normalAt(ray, cluster, id & (MAX_CLUSTER_TRIANGLES - 1));
      let lit = litColor(Surface(colorOf(cluster), normal, position, -ray.direction, 0, MATT));
      color = vec4f(srgbFromLinear(min(lit, vec3f(1))), 1);
      if FADES {
        let fade = fadeAt(ndcFromPixel(ray.position.xy - 0.5), depthFromKey(visibility[pixel].key));
        color = mix(vec4f(color.rgb * fade.intensity, 1), look.fogColor, fade.fog);
      }
      if SEES_THROUGH {
        color *= objects[cluster.slot].opacity;
      }
    }
  }
  return color;
}
