// The edges of a drawing, on their way from a mesh to the screen.

#include "segment.wgsl"

// In the object's coordinates.
struct FeatureEdge {
  start: vec3f,
  slot: u32,
  end: vec3f,
  pen: u32,
  // As in Segment.
  id: u32,
}

// The pen is PEN_GAP if nothing of the edge is in view.
struct FeatureLine {
  segment: Segment,
  // For each end, a hash of its object and its place there. 0 if clipping has moved it.
  vertices: vec2u,
}

// Never 0. The finalizer of MurmurHash3, on each word in turn.
fn hashOf(words: vec4u) -> u32 {
  var bits = 0x9e3779b9u;
  for (var i = 0; i < 4; i++) {
    bits ^= words[i];
    bits = (bits ^ (bits >> 16)) * 0x85ebca6bu;
    bits = (bits ^ (bits >> 13)) * 0xc2b2ae35u;
  }
  return max(bits ^ (bits >> 16), 1);
}
