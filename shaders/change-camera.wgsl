// A thread an object: lets the frame's camera see what another camera's culling has left.

#include "common/counters.wgsl"
#include "common/leaves.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let slot = slotOf(thread);
  if slot != NO_SLOT {
    objectViews[slot].clipFromObject = clipFromObject(objects[slot]);
    noteCovered(vec2i(), frame.size - 1);
  }
}
