// A fragment a pixel of a view: starts the view, merges one of its layers, or shows the result.

#include "../common/queues.wgsl"
#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "identity.wgsl"
#include "layer.wgsl"

const FARTHEST = 3e38;

// Set if only the rectangle that the layer just drawn has covered can change.
override KEEPS_TO_COVERED: bool = false;

var image: texture_2d<f32>;
var<storage> identities: array<Identity>;
var<storage, read_write> composite: array<CompositePixel>;

@fragment
fn show(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return textureLoad(image, vec2i(position.xy), 0);
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  let sides = layer.corner.xyxy + select(vec4i(0, 0, layer.size), plan.covered, KEEPS_TO_COVERED);
  return rectangleCorner(index, sides.xy, sides.zw, layer.canvasSize);
}

// An overlay writes no colour here, and keeps the depth and the surfaces.
@fragment
fn startView(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = compositeIndex(vec2i(position.xy) - layer.corner);
  if layer.within != NOTHING && composite[at].object != layer.within {
    discard;
  }
  if layer.clearsDepth != 0 {
    composite[at] = CompositePixel(FARTHEST, layer.view, NOTHING, NOTHING);
  } else {
    composite[at].view = layer.view;
  }
  return layer.paper;
}

// The result is blended over what is there.
@fragment
fn mergeLayer(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy) - layer.corner;
  let at = compositeIndex(pixel);
  let before = composite[at];
  if before.view != layer.view {
    return vec4f();
  }

  let own = u32(pixel.y * layer.size.x + pixel.x);
  let key = visibility[own].key;
  let depth = compositeDepth(vec2f(pixel), depthFromKey(select(key, depthKey(0), key == EMPTY)));
  let passes = (key != EMPTY) & passesDepthTest(depth, before.depth);
  composite[at].depth = select(depthToTest(before.depth), depth, passes & (layer.writesDepth != 0));
  if passes & (layer.writesColor != 0) {
    composite[at].layer = layer.number;
    composite[at].object = identities[own].object;
  }

  // Where no surface is, there may be a line. It has been tested already.
  let color = textureLoad(image, pixel, 0);
  return select(select(vec4f(), color, key == EMPTY), color + layer.paper * (1 - color.a), passes);
}
