// A layer of a view, and the composite into which layers are merged. Pixels count from the view's corner.

#include "../common/view.wgsl"

// A compare function is the set of outcomes that pass.
const PASS_LESS = 1u;
const PASS_EQUAL = 2u;
const PASS_GREATER = 4u;
const NOTHING = 0xffffffffu;

struct CompositePixel {
  // In the units of the first view's own depth, so that it loses nothing there.
  depth: f32,
  // The view that may draw here.
  view: u32,
  // Where the surface that is seen comes from, or NOTHING.
  layer: u32,
  object: u32,
}

struct Layer {
  // Its dot product with (pixel, depth, 1) is the composite's depth, with range and bias.
  depthMap: vec4f,
  // Premultiplied. For a view's backdrop, its colour; for a layer, what lies under its own surfaces.
  paper: vec4f,
  corner: vec2i,
  size: vec2i,
  canvasSize: vec2i,
  view: u32,
  number: u32,
  // The object to whose pixels a view keeps, or NOTHING.
  within: u32,
  compare: u32,
  clearDepth: f32,
  clearsDepth: u32,
  writesDepth: u32,
  writesColor: u32,
}

var<uniform> layer: Layer;

fn compositeIndex(pixel: vec2i) -> u32 {
  let place = layer.corner + pixel;
  return u32(place.y * layer.canvasSize.x + place.x);
}

// Pinned, so that a surface drawn twice has equal depths.
fn compositeDepth(pixel: vec2f, depth: f32) -> f32 {
  let terms = pin(layer.depthMap * vec4f(pixel, depth, 1));
  return pin1(pin1(pin1(terms.x + terms.y) + terms.w) + terms.z);
}

fn depthToTest(stored: f32) -> f32 {
  return select(stored, layer.clearDepth, layer.clearsDepth != 0);
}

fn passesDepthTest(depth: f32, stored: f32) -> bool {
  let earlier = depthToTest(stored);
  return (layer.compare & select(select(PASS_EQUAL, PASS_GREATER, depth > earlier), PASS_LESS, depth < earlier)) != 0;
}
