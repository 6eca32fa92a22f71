// Chains of feature lines. Walk 2n + k goes along line n, leaves it by end k, and runs on through vertices
// at which just two lines meet. Its anchor is where it ends, or on a loop the vertex of least hash; dashes
// count from there, and so run on evenly although the lines come in no order.

#include "feature.wgsl"

const NO_WALK = 0xffffffffu;
// Anchors at which a chain ends are below this, and so are preferred.
const PASSING_ANCHOR = 0x80000000u;

struct Walk {
  // The walk that takes over from the last line measured so far.
  next: u32,
  length: f32,
  anchor: u32,
  // In pixels.
  toAnchor: f32,
}

var<storage> featureLines: array<FeatureLine>;
