// A transformed vertex. Each is computed once and stored, so that the triangles around it agree on
// where it is whichever pass draws them.

#include "cluster.wgsl"
#include "view.wgsl"

const OUTSIDE_LEFT = 0x01000000u;
const OUTSIDE_RIGHT = 0x02000000u;
const OUTSIDE_BOTTOM = 0x04000000u;
const OUTSIDE_TOP = 0x08000000u;
const OUTSIDE_NEAR = 0x10000000u;
const OUTSIDE_FAR = 0x20000000u;
const OUTSIDE_GUARD_BAND = 0x40000000u;
const OUTSIDE_VIEW = 0x3f000000u;
// Such a vertex has no position on screen.
const NEEDS_CLIPPING = 0x70000000u;

const Y_MASK = 0xffffffu;
const Y_BIAS = 0x800000;

struct ScreenVertex {
  x: i32,
  // Outcodes in the high byte, above y + Y_BIAS.
  codedY: u32,
  depth: f32,
}

fn screenY(codedY: vec3u) -> vec3i {
  return vec3i(codedY & vec3u(Y_MASK)) - Y_BIAS;
}

fn screenPosition(vertex: ScreenVertex) -> vec2i {
  return vec2i(vertex.x, i32(vertex.codedY & Y_MASK) - Y_BIAS);
}

// With its depth.
fn inPixels(vertex: ScreenVertex) -> vec3f {
  return vec3f(vec2f(screenPosition(vertex)) / SUBPIXELS, vertex.depth);
}

// Those of one cluster. A pointer to them is checked against the buffer's length once, for all that it reaches.
alias ScreenVertices = array<ScreenVertex, MAX_CLUSTER_VERTICES>;
