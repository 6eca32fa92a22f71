// A fragment a pixel: from the triangle's id to its attributes, then light, fog and lines.
// Drawn once for each page of geometry; the draw of page 0 also fills the empty pixels.

#include "shared/ink.wgsl"
#include "shared/look.wgsl"
#include "shared/object.wgsl"
#include "shared/page.wgsl"
#include "shared/visibility.wgsl"

override SHADES: bool;
override SMOOTH: bool;
override HAS_LINES: bool;
override HAS_PAGES: bool;

var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> objects: array<Object>;
var<storage> objectViews: array<ObjectView>;
var<storage> ink: array<u32>;

fn linearFromSrgb(color: vec3f) -> vec3f {
  return select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
}

fn srgbFromLinear(color: vec3f) -> vec3f {
  return select(1.055 * pow(color, vec3f(1 / 2.4)) - 0.055, color * 12.92, color <= vec3f(0.0031308));
}

// Scaled first, since the squared length of a tiny triangle's normal underflows.
fn direction(vector: vec3f) -> vec3f {
  let size = max(max(abs(vector.x), abs(vector.y)), abs(vector.z));
  return select(normalize(vector / size), vec3f(), size == 0);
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

fn shade(cluster: VisibleCluster, triangle: u32, ndc: vec2f) -> vec3f {
  let words = clusterWords(cluster);
  let vertices = cornerVertices(page[words.triangles + triangle]);
  let positions = mat3x3f(loadPosition(words, vertices.x), loadPosition(words, vertices.y), loadPosition(words, vertices.z));
  let object = &objects[cluster.slot];
  let rows = mat3x3f((*object).rows[0].xyz, (*object).rows[1].xyz, (*object).rows[2].xyz);

  // Whichever side is seen is lit.
  let ray = frame.relativeFromClip * vec4f(ndc, 0, 1);
  let away = frame.relativeFromClip[2].xyz * ray.w - ray.xyz * frame.relativeFromClip[2].w;
  let face = cross((positions[1] - positions[0]) * rows, (positions[2] - positions[0]) * rows);
  var normal = select(face, -face, dot(face, away) > 0);

  if SMOOTH && (cluster.shape & SHAPE_HAS_NORMALS) != 0 {
    let normals = mat3x3f(loadNormal(words, vertices.x), loadNormal(words, vertices.y), loadNormal(words, vertices.z));
    let blend = normals * barycentrics(objectViews[cluster.slot].clipFromObject, positions, ndc);
    // Cofactors carry a normal as the inverse transpose does, and exist for any transform.
    let world = blend * mat3x3f(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
    let hasNormals = any(normals[0] != vec3f()) & any(normals[1] != vec3f()) & any(normals[2] != vec3f());
    normal = select(normal, select(world, -world, dot(world, normal) < 0), hasNormals);
  }

  let light = look.ambient + look.headlight * max(0, dot(direction(normal), look.towardLight));
  return srgbFromLinear(saturate(linearFromSrgb(unpack4x8unorm((*object).color).rgb) * light));
}

@vertex
fn coverScreen(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(select(vec2f(-1), vec2f(3), vec2u(corner) == vec2u(1, 2)), 0, 1);
}

@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = pixelIndex(vec2i(position.xy));
  let sample = visibility[pixel];
  var color = look.background;
  var isThisPage = page[0] == 0;

  if SHADES && sample.id != EMPTY {
    let cluster = visibleClusters[candidates[sample.id >> TRIANGLE_BITS]];
    isThisPage = !HAS_PAGES || isInPage(cluster);
    if isThisPage {
      let ndc = ndcFromPixel(position.xy - 0.5);
      let fade = fadeAt(ndc, depthFromKey(sample.key));
      let lit = shade(cluster, sample.id & (MAX_CLUSTER_TRIANGLES - 1), ndc);
      color = mix(vec4f(lit * fade.intensity, 1), look.fogColor, fade.fog);
    }
  }
  if HAS_PAGES && !isThisPage {
    discard;
  }

  if HAS_LINES {
    let line = unpackInk(ink[pixel]);
    color = mix(color, mix(look.lineColor, look.fogColor, line.fog), line.opacity);
  }
  return color;
}
