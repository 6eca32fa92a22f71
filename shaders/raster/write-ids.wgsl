// A thread a listed fragment: the second pass of the 32-bit path for tiny triangles. Of the samples that hold a pixel's final depth,
// only the first to arrive lowered it. That winner simply stores its id, over any that was there. Those that
// found their depth already there follow in a later dispatch, with an atomic minimum.

#include "../common/queues.wgsl"
#include "atomics-32.wgsl"
#include "fragment.wgsl"

// Set for that later dispatch.
override SETTLES_TIES: bool;

var<storage> fragments: array<Fragment>;
var<storage, read_write> tiedFragments: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn writeIds(thread: Thread) {
  var index = threadIndex(thread);
  if index >= plan.work[select(QUEUE_FRAGMENTS, QUEUE_TIED_FRAGMENTS, SETTLES_TIES)].count {
    return;
  }
  if SETTLES_TIES {
    index = tiedFragments[index];
  }
  let fragment = fragments[index];
  let pixel = fragment.pixel & ~FRAGMENT_TIED;
  if atomicLoad(&visibility[pixel].key) != fragment.key {
    return;
  }
  if SETTLES_TIES {
    atomicMin(&visibility[pixel].id, fragment.id);
  } else if pixel == fragment.pixel {
    atomicStore(&visibility[pixel].id, fragment.id);
  } else {
    let slot = reserve(QUEUE_TIED_FRAGMENTS, 1);
    if slot < arrayLength(&tiedFragments) {
      tiedFragments[slot] = index;
    }
  }
}
