// A point of a surface, as the lights see it.

// Set if any surface has more to it than a colour.
override HAS_MATERIALS: bool;

// The roughness of a surface without a material.
const MATT = 0.6;
// What a dielectric reflects head-on.
const DIELECTRIC_REFLECTANCE = 0.04;

struct Surface {
  // Linear.
  color: vec3f,
  // In the world, on the side that is seen, and of any length.
  normal: vec3f,
  // Relative to the camera. It matters only if HAS_LIGHTS.
  position: vec3f,
  // Of any length.
  towardEye: vec3f,
  // 0 and MATT unless HAS_MATERIALS.
  metallic: f32,
  roughness: f32,
}

// Scaled first, since the squared length of a tiny triangle's normal underflows. Zero stays zero.
fn direction(vector: vec3f) -> vec3f {
  let scaled = vector * (1 / max(abs(vector.x) + abs(vector.y) + abs(vector.z), 1e-37));
  return scaled * inverseSqrt(max(dot(scaled, scaled), 0.1));
}

// For Schlick's approximation of the Fresnel term.
fn fifthPower(value: f32) -> f32 {
  let squared = value * value;
  return squared * squared * value;
}
