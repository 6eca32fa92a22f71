// For passes with a thread for each object of the leaves in view.

#include "consumer.wgsl"
#include "object.wgsl"

const NO_SLOT = 0xffffffffu;

var<storage> leaves: array<u32>;
// The slots of all objects, leaf by leaf.
var<storage> leafSlots: array<u32>;
var<storage> objects: array<Object>;
var<storage, read_write> objectViews: array<ObjectView>;

fn slotOf(thread: Thread) -> u32 {
  let index = threadIndex(thread);
  if index / NODE_CHILDREN >= plan.work[QUEUE_LEAVES].count {
    return NO_SLOT;
  }
  let place = leaves[index / NODE_CHILDREN] * NODE_CHILDREN + index % NODE_CHILDREN;
  if place >= frame.objectSlots {
    return NO_SLOT;
  }
  let slot = leafSlots[place];
  let flags = objects[slot].flags;
  return select(NO_SLOT, slot, ((flags & OBJECT_DRAWN) != 0) & ((flags >> OBJECT_LAYER_SHIFT) == frame.layer));
}
