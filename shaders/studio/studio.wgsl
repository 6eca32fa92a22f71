// What every shader of the studio look knows of its pass. Colours are linear.

// Four cascades for each of the environment's two directions, and a cube for each light.
const MAX_SHADOW_MAPS = 392u;
// Of the environment, in one pass. The numbers of the other lights follow theirs.
const DIRECTION_COUNT = 2u;

// It has no direction from the sky.
override IS_FIRST_PASS: bool;

// A square of the atlas, with the depths that a light sees.
struct ShadowMap {
  // Gives the distances to the right, downwards and away from the light.
  mapFromRelative: mat3x4f,
  // In texels: where the axis meets the map, and where the map lies in the atlas.
  centre: vec2f,
  corner: vec2f,
  // Under perspective, at a distance of 1.
  texelSize: f32,
  side: f32,
  isPerspective: u32,
  // The place of the light's next map, or 0.
  next: u32,
}

struct Studio {
  // Its rows lead to the environment's own axes.
  environmentFromWorld: mat3x3f,
  // Towards each of the directions, and the light that it stands for in this pass.
  directions: mat2x3f,
  weights: mat2x3f,
  // A plane in relative space, of unit normal.
  ground: vec4f,
  // The centre and the radius within which the ground's shadow fades out.
  groundDisc: vec4f,
  // Of the scene's box, whose reach is half its size.
  sceneCentre: vec3f,
  sceneHeight: f32,
  sceneReach: vec3f,
  // The tangent of the cone that a direction from the sky stands for.
  skySpread: f32,
  // Premultiplied.
  background: vec4f,
  // Its alpha is 0 if fog fades into the background.
  fogColor: vec4f,
  // Of the samples from their pixels' centres.
  jitter: vec2f,
  // As a share of the shadows' atlas.
  atlasTexel: vec2f,
  // The environment's.
  strength: f32,
  // A factor.
  exposure: f32,
  // From 0.
  passNumber: f32,
  passCount: f32,
  // First the finest of each light, which is all zeros if it has none.
  maps: array<ShadowMap, MAX_SHADOW_MAPS>,
}

var<uniform> studio: Studio;
