// Tests that a sample may have to pass. The host joins those that apply into `keepsSample`.

#include "../common/depth.wgsl"
#include "../common/view.wgsl"
#include "../composite/layer.wgsl"
#include "../overlay/peel.wgsl"

var<storage> composite: array<CompositePixel>;
var<storage, read_write> overdraw: array<atomic<u32>>;

// Keeps what is inside every clip plane, and not in the corner that is cut away.
fn clipPlanes(point: vec3f, id: u32) -> bool {
  let clip = vec4f(ndcFromPixel(point.xy), point.z, 1);
  var isInside = true;
  for (var i = 0u; i < view.clipPlaneCount; i++) {
    isInside &= pinnedDot(view.clipPlanes[i], clip) >= 0;
  }
  var isSpared = view.cutawayCount == 0;
  for (var i = 0u; i < view.cutawayCount; i++) {
    isSpared |= pinnedDot(view.cutaway[i], clip) >= 0;
  }
  return isInside & isSpared;
}

// Keeps what passes the layer's compare function against the depth that earlier layers left.
fn earlierDepth(point: vec3f, id: u32) -> bool {
  let pixel = clamp(vec2i(round(point.xy)), vec2i(), layer.size - 1);
  return passesDepthTest(compositeDepth(point.xy, point.z), composite[compositeIndex(pixel)].depth);
}

// Keeps what lies between the last peel and the opaque surface.
fn behindLastPeel(point: vec3f, id: u32) -> bool {
  let pixel = pixelIndex(vec2i(point.xy));
  let key = depthKey(point.z);
  let isLeft = precedes(vec2u(peeled[pixel].id, peeled[pixel].key), vec2u(id, key)) & (key <= peeled[pixel].opaqueKey);
  if isLeft & !IS_SECOND_RUN {
    atomicAdd(&peeled[pixel].layersLeft, 1);
  }
  return isLeft;
}

// Keeps every sample, and counts them for the overdraw view.
fn countOverdraw(point: vec3f, id: u32) -> bool {
  atomicAdd(&overdraw[pixelIndex(vec2i(point.xy))], u32(!IS_SECOND_RUN));
  return true;
}
