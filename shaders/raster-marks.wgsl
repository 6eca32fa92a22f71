// A thread a point or a short line.
// Linked with one of the atomics modules and the sample tests.

#include "common/mark.wgsl"
#include "common/part.wgsl"
#include "common/screen-vertex.wgsl"

var<storage> shortMarks: array<TriangleRef>;
var<storage> screenVertices: array<ScreenVertex>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_SHORT_MARKS].count {
    return;
  }
  let mark = shortMarks[index];
  let place = mark.place >> TRIANGLE_BITS;
  let at = place * MAX_CLUSTER_VERTICES + cornerVertices(mark.corners);
  let id = triangleId(clusterAt(place).candidate, mark.place);
  let segment = Segment(inPixels(screenVertices[at.x]), id, inPixels(screenVertices[at.y]), PEN_MESH);
  let width = select(look.lineWidthPixels, look.pointSizePixels, at.x == at.y);
  let steps = stepsOfWidth(segment, width);
  drawMark(segment, width, steps.x, steps.y, 1);
}
