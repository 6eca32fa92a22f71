// Keeps what lies between the last peel and the opaque surface.

#include "../common/depth.wgsl"
#include "../common/peel.wgsl"

fn behindLastPeel(point: vec3f, id: u32) -> bool {
  let pixel = pixelIndex(vec2i(point.xy));
  let key = depthKey(point.z);
  let isLeft = precedes(vec2u(peeled[pixel].id, peeled[pixel].key), vec2u(id, key)) & (key <= peeled[pixel].opaqueKey);
  if isLeft {
    atomicAdd(&peeled[pixel].layersLeft, 1);
  }
  return isLeft;
}
