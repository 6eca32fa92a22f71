// An instance of a mesh, as uploaded, and as the current camera sees it.

const OBJECT_MIRRORED = 1u;
// So nearly flat that the eye cannot be placed in object space well enough for the cone test.
const OBJECT_FLATTENED = 2u;

struct Object {
  // The first three rows of the transform, one in each column.
  rows: mat3x4f,
  // What rounding to f32 took from the translation.
  translationLow: vec3f,
  // sRGB, a byte a channel.
  color: u32,
  boundingSphere: vec4f,
  firstCluster: u32,
  // 0 in the slot of a removed object.
  clusterCount: u32,
  id: u32,
  flags: u32,
}

struct ObjectView {
  clipFromObject: mat4x4f,
  // Homogeneous, and signed so that a triangle at p with normal n is to be culled where
  // dot(n, p * eye.w - eye.xyz) > 0. Zero if none is.
  eye: vec4f,
}
