// A thread a listed fragment: writes the ids of small triangles. The fragment carries its depth key,
// so nothing is rasterized twice.

#include "../common/queues.wgsl"
#include "fragment.wgsl"
#include "ids.wgsl"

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
  if !holdsPixel(pixel, fragment.key) {
    return;
  }
  if SETTLES_TIES | (pixel == fragment.pixel) {
    writeId(pixel, fragment.id);
  } else {
    let slot = reserve(QUEUE_TIED_FRAGMENTS, 1);
    if slot < arrayLength(&tiedFragments) {
      tiedFragments[slot] = index;
    }
  }
}
