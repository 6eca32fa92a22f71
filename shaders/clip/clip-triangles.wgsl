// A thread a triangle that crosses the near or far plane or the guard band: clips it, and hands the pieces on.

#include "../common/batch.wgsl"
#include "../common/heap.wgsl"
#include "../common/screen-vertex.wgsl"
#include "clip-polygon.wgsl"

var<storage> crossingTriangles: array<TriangleRef>;
var<storage> objects: array<Object>;
var<storage> screenVertices: array<ScreenVertices>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn clipTriangles(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_CROSSING_TRIANGLES].count {
    return;
  }
  let triangle = crossingTriangles[index];
  let place = triangle.place >> TRIANGLE_BITS;
  let cluster = clusterAt(place);
  if !isInHeap(cluster) {
    return;
  }

  let object = objects[cluster.slot];
  let vertices = cornerVertices(triangle.corners);
  for (var i = 0; i < 3; i++) {
    let clip = wideClipPosition(object, loadPosition(clusterWords(cluster), vertices[i]));
    if !isFinite(clip.high) {
      return;
    }
    let vertex = screenVertices[place][vertices[i]];
    addCorner(Corner(clip, (vertex.codedY & NEEDS_CLIPPING) == 0, ScreenCorner(screenPosition(vertex), vertex.depth)));
  }
  if !clipAndProject() {
    return;
  }
  let size = fanSize();
  if !(size.area * culledSign(cluster) > 0 || isTurnedSliver(cluster, size.area, size.extent)) {
    queueFan(triangleId(cluster.candidate, triangle.place), size.area);
  }
}
