// Keeps what is inside every clip plane, and not in the corner that is cut away.

#include "../common/frame.wgsl"

fn clipPlanes(point: vec3f, id: u32) -> bool {
  let clip = vec4f(ndcFromPixel(point.xy), point.z, 1);
  var isInside = true;
  for (var i = 0u; i < frame.clipPlaneCount; i++) {
    isInside &= pinnedDot(frame.clipPlanes[i], clip) >= 0;
  }
  var isSpared = frame.cutawayCount == 0;
  for (var i = 0u; i < frame.cutawayCount; i++) {
    isSpared |= pinnedDot(frame.cutaway[i], clip) >= 0;
  }
  return isInside & isSpared;
}
