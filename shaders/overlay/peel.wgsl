// See-through surfaces are drawn from the front, a layer at a time, and so in no order of their own.
// After Everitt, "Interactive Order-Independent Transparency" (2001).

// One more peel stands in for all the layers beyond these.
const EXACT_PEELS = 4;

struct PeeledPixel {
  // Of the last peel. With the id, surfaces that coincide are peeled one by one.
  id: u32,
  key: u32,
  opaqueKey: u32,
  // How many samples lie between the two keys.
  layersLeft: atomic<u32>,
}

var<storage, read_write> peeled: array<PeeledPixel>;

// Samples are pairs of id and key.
fn precedes(sample: vec2u, other: vec2u) -> bool {
  return (sample.y < other.y) | ((sample.y == other.y) & (sample.x < other.x));
}
