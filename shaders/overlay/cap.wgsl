// The faces that clip planes cut in solids. The host finds their outlines; their depth is their plane's, taken
// at each sample, so that caps which overlap do not fight.

#include "../common/depth.wgsl"

// The clip planes, and then the cutaway.
const MAX_KNIVES = 2 * MAX_CLIP_PLANES;

// One object's face in one plane. Where two overlap, the later one shows.
struct Cap {
  slot: u32,
  objectId: u32,
  knife: u32,
  isHighlighted: u32,
  // Linear.
  color: vec3f,
  // Its dot product with (ndc, 1) counts lines of hatching.
  hatching: vec3f,
}

struct Sections {
  // In clip space.
  knives: array<vec4f, MAX_KNIVES>,
  // In the world, out of the solid.
  normals: array<vec4f, MAX_KNIVES>,
  hatchColor: vec4f,
  hatchSpacingPixels: f32,
  hatchWidthPixels: f32,
  capTriangleCount: u32,
  cutEdgeCount: u32,
}

var<uniform> sections: Sections;

// For passes that may meet a cap's id.

var<storage> caps: array<Cap>;

// Also true of EMPTY.
fn isCap(id: u32) -> bool {
  return id >= FIRST_CAP_ID;
}
