// A thread a triangle that is not small: hands it on to be clipped, or to be cut into tiles.

#include "large-triangles.wgsl"
#include "set-up.wgsl"

var<storage> otherTriangles: array<TriangleRef>;
var<storage, read_write> crossingTriangles: array<TriangleRef>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn setUpLarge(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_OTHER_TRIANGLES].count {
    return;
  }
  let ready = setUp(otherTriangles[index]);
  if !ready.needsClipping {
    queueLargeTriangle(ready.triangle);
    return;
  }
  let slot = reserve(QUEUE_CROSSING_TRIANGLES, 1);
  if slot < arrayLength(&crossingTriangles) {
    crossingTriangles[slot] = otherTriangles[index];
  }
}
