// A thread a line along which a plane cuts a surface: adds it to the edges of the drawing.

#include "common/cap.wgsl"
#include "common/feature-edges.wgsl"

var<storage> cutEdges: array<FeatureEdge>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index < sections.cutEdgeCount {
    queueFeatureEdge(cutEdges[index]);
  }
}
