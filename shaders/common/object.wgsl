// An instance of a mesh, as uploaded, and as the current camera sees it.

#include "view.wgsl"

// Set unless the slot is empty, or its mesh is.
const OBJECT_DRAWN = 1u;
const OBJECT_MIRRORED = 2u;
// So nearly flat that the eye cannot be placed in object space well enough for the cone test.
const OBJECT_FLATTENED = 4u;
// Its transform is singular or projective, so errors in the mesh say nothing of those on screen.
const OBJECT_ALWAYS_EXACT = 8u;
const OBJECT_HIGHLIGHTED = 16u;
// Its colour replaces that of its materials.
const OBJECT_HAS_COLOR = 32u;
// The top byte of the flags.
const OBJECT_LAYER_SHIFT = 24u;

struct Object {
  // The rows of the transform, one in each column.
  rows: mat4x4f,
  // What rounding to f32 took from the translation.
  translationLow: vec3f,
  mesh: u32,
  // Linear.
  color: vec3f,
  id: u32,
  flags: u32,
  opacity: f32,
  firstMaterial: u32,
  // Flags for those that the vertices of its mesh have.
  attributes: u32,
}

struct Mesh {
  boundingSphere: vec4f,
  // Holds the error spheres of all levels of its triangles.
  levelsSphere: vec4f,
  // The first cluster and the count, of the exact mesh.
  exactClusters: vec2u,
  // The same for its exact lines and points, and then all levels of its triangles by descending parent error.
  // The count is 0 if there are no levels.
  levelClusters: vec2u,
  // The same where lines and points have levels too. Theirs come first, by ascending parent error, and the third
  // number counts them.
  allLevelsSphere: vec4f,
  allLevelClusters: vec3u,
  // Set for a baked mesh. It has only that last list, with the clusters of the pages that are there.
  isStreamed: u32,
}

struct ObjectView {
  clipFromObject: mat4x4f,
  // Homogeneous, and signed so that a triangle at p with normal n is to be culled where
  // dot(n, p * eye.w - eye.xyz) > 0. Zero if none is.
  eye: vec4f,
  // Its dot product with a point is the error allowed there, in the object's units.
  tolerance: vec4f,
  // The cluster that is the object's first candidate.
  firstCluster: u32,
  // For the descriptors of its clusters.
  clusterFlags: u32,
  isStreamed: u32,
}

// Of a point or a direction, in homogeneous coordinates. `low` is what rounding took from it.
fn relativeFromWorld(high: vec4f, low: vec3f) -> vec4f {
  return pin(high - vec4f(view.origin * high.w, 0)) + pin(vec4f(low - view.originLow * high.w, 0));
}

fn clipFromObject(object: Object) -> mat4x4f {
  let columns = transpose(object.rows);
  return view.clipFromRelative * mat4x4f(
    relativeFromWorld(columns[0], vec3f()),
    relativeFromWorld(columns[1], vec3f()),
    relativeFromWorld(columns[2], vec3f()),
    relativeFromWorld(columns[3], object.translationLow),
  );
}

// The eye is where the planes x = 0, y = 0 and w = 0 meet. Found so, its sign follows the winding
// on screen under any projection.
fn eyeInObject(clipFromObject: mat4x4f) -> vec4f {
  let rows = transpose(clipFromObject);
  // Scaled so that products of three stay within range.
  let scale = 1 / max(length(rows[0].xyz), length(rows[1].xyz));
  let x = rows[0] * scale;
  let y = rows[1] * scale;
  let w = rows[3] / length(rows[3]);
  let yw = cross(y.xyz, w.xyz);
  return vec4f(x.w * yw + y.w * cross(w.xyz, x.xyz) + w.w * cross(x.xyz, y.xyz), -dot(x.xyz, yw));
}
