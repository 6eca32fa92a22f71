// A thread a listed fragment: the second pass of the 32-bit path, for small triangles. The fragment
// carries its depth key, so nothing is rasterized twice.

#include "shared/atomics-32.wgsl"
#include "shared/consumer.wgsl"
#include "shared/fragment.wgsl"

var<storage> fragments: array<Fragment>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index < plan.work[QUEUE_FRAGMENTS].count {
    let fragment = fragments[index];
    writeId(fragment.pixel, fragment.key, fragment.id);
  }
}
