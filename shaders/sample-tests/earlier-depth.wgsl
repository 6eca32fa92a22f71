// Keeps what passes the layer's compare function against the depth that earlier layers left.

#include "../common/layer.wgsl"

var<storage> composite: array<CompositePixel>;

fn earlierDepth(point: vec3f, id: u32) -> bool {
  let pixel = clamp(vec2i(round(point.xy)), vec2i(), layer.size - 1);
  return passesDepthTest(compositeDepth(point.xy, point.z), composite[compositeIndex(pixel)].depth);
}
