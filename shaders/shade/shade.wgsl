// From a triangle to its attributes at a pixel, and on to its material and its light.

#include "appearance.wgsl"
#include "color.wgsl"
#include "lighting.wgsl"

const COLOR_BY_OBJECT = 0u;
const COLOR_BY_CLUSTER = 1u;
const COLOR_BY_LEVEL = 2u;

override SMOOTH: bool;
// Set if any object's transform does more than move it.
override HAS_TURNED: bool;
override HAS_PROJECTIVE: bool;
override IS_FRONT_CLOCKWISE: bool;
override COLOR_BY: u32;
// Set if shading each triangle must give just what shading each pixel does. They differ only where a triangle is so
// nearly edge-on that a sample's ray may meet its other side.
override NOTES_GRAZED: bool;

var<storage> objectViews: array<ObjectView>;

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

// In the world, of any length. Zero if a corner has no normal.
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
  let hasNormals = isAffine & ((cluster.descriptor & CLUSTER_HAS_NORMALS) != 0)
    & any(normals[0] != vec3f()) & any(normals[1] != vec3f()) & any(normals[2] != vec3f());
  return select(vec3f(), normal, hasNormals);
}

fn colorOf(cluster: VisibleCluster, own: vec3f) -> vec3f {
  switch COLOR_BY {
    case COLOR_BY_CLUSTER: { return distinctColor(cluster.address); }
    case COLOR_BY_LEVEL: { return distinctColor(cluster.descriptor >> CLUSTER_LEVEL_SHIFT); }
    default: { return own; }
  }
}

struct Facet {
  vertices: vec3u,
  positions: mat3x3f,
  // Zero unless HAS_TURNED.
  transform: mat4x4f,
  edges: mat2x3f,
}

fn facetOf(cluster: VisibleCluster, triangle: u32) -> Facet {
  let words = clusterWords(cluster);
  let vertices = cornerVertices(heap[words.triangles + triangle]);
  let positions = loadPositions(words, vertices);
  var transform: mat4x4f;
  if HAS_TURNED {
    transform = objects[cluster.slot].rows;
  }
  return Facet(vertices, positions, transform, edgesInWorld(transform, positions));
}

fn appearanceAt(pixel: vec2f, towardEye: vec3f, cluster: VisibleCluster, facet: Facet, depth: f32) -> Appearance {
  let isLineOrPoint = HAS_MATERIALS & holdsLinesAndPoints(cluster);
  let face = select(cross(facet.edges[0], facet.edges[1]), towardEye, isLineOrPoint);
  let side = select(1.0, -1.0, dot(face, towardEye) < 0);
  var surface = Surface(objects[cluster.slot].color, face * side, vec3f(), towardEye, 0, MATT);

  if HAS_LIGHTS {
    let relative = view.relativeFromClip * vec4f(ndcFromPixel(pixel), depth, 1);
    surface.position = relative.xyz / relative.w;
  }
  var weights: Weights;
  if SMOOTH | HAS_MATERIALS {
    let corners = cornerOffsets(objectViews[cluster.slot].clipFromObject, facet.positions, pixel);
    weights = triangleWeights(corners);
    if HAS_MATERIALS && isLineOrPoint {
      weights = segmentWeights(corners);
    }
  }
  var isSmooth = false;
  if SMOOTH {
    let normal = blendedNormal(cluster, facet.transform, facet.vertices, weights.atPixel);
    isSmooth = any(normal != vec3f());
    // As in glTF, it is reversed on a back face, and only there. A line or a point has no back.
    var isReversed = select(side < 0, dot(normal, towardEye) < 0, isLineOrPoint);
    // Normals that createMesh made are on the counter-clockwise side, and given ones on the other. So the corners vote.
    if IS_FRONT_CLOCKWISE && !isLineOrPoint {
      isReversed = dot(blendedNormal(cluster, facet.transform, facet.vertices, vec3f(1)), surface.normal) < 0;
    }
    surface.normal = select(surface.normal, select(normal, -normal, isReversed), isSmooth);
  }
  if !HAS_MATERIALS {
    surface.color = colorOf(cluster, surface.color);
    return Appearance(surface, vec3f(), 1, false, Mapping());
  }

  let frontSide = select(side, -side, (cluster.descriptor & CLUSTER_MIRRORED) != 0);
  var appearance = appearanceOf(surface, cluster, facet.vertices, weights, facet.edges, frontSide);
  appearance.surface.color = colorOf(cluster, appearance.surface.color);
  // A scan's colours have their light in them already.
  let isLitLineOrPoint = isSmooth & ((objects[cluster.slot].attributes & ATTRIBUTE_COLOR) == 0);
  appearance.emissive = select(appearance.emissive, vec3f(), appearance.isUnlit);
  appearance.isUnlit |= isLineOrPoint & !isLitLineOrPoint;
  return appearance;
}

// Linear colour in the plain look, and the material's alpha.
fn shade(pixel: vec2f, towardEye: vec3f, cluster: VisibleCluster, facet: Facet, depth: f32) -> vec4f {
  let appearance = appearanceAt(pixel, towardEye, cluster, facet, depth);
  let lit = litColor(appearance.surface);
  if !HAS_MATERIALS {
    return vec4f(lit, 1);
  }
  return vec4f(select(lit, appearance.surface.color, appearance.isUnlit) + appearance.emissive, appearance.alpha);
}
