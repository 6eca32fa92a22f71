// A few threads a cluster of lines or points: drops those outside the view, and sorts the others into
// those for one thread and those to be clipped and cut into pieces.

#include "../common/batch.wgsl"
#include "../common/heap.wgsl"
#include "../common/queues.wgsl"
#include "../common/screen-vertex.wgsl"
#include "segment.wgsl"

var<storage> screenVertices: array<ScreenVertices>;
var<storage, read_write> shortLines: array<TriangleRef>;
var<storage, read_write> longEdges: array<TriangleRef>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn cullLinesAndPoints(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  if share.isIdle | !holdsLinesAndPoints(cluster) | !isInHeap(cluster) | !isInSweep(cluster) {
    return;
  }
  let firstWord = clusterWords(cluster).triangles;

  for (var item = share.first; item < triangleCount(cluster); item += THREADS_PER_CLUSTER) {
    let source = TriangleRef(share.place * MAX_CLUSTER_TRIANGLES + item, heap[firstWord + item]);
    let at = cornerVertices(source.corners);
    let start = screenVertices[share.place][at.x];
    let end = screenVertices[share.place][at.y];
    let isOnScreen = ((start.codedY | end.codedY) & NEEDS_CLIPPING) == 0;
    if ((start.codedY & end.codedY & OUTSIDE_VIEW) != 0) | (!isOnScreen & (at.x == at.y)) {
      continue;
    }
    if isOnScreen & isShort(Segment(inPixels(start), 0, inPixels(end), PEN_MESH)) {
      let slot = reserve(QUEUE_SHORT_LINES, 1);
      if slot < arrayLength(&shortLines) {
        shortLines[slot] = source;
      }
    } else {
      let slot = reserve(QUEUE_LONG_EDGES, 1);
      if slot < arrayLength(&longEdges) {
        longEdges[slot] = source;
      }
    }
  }
}
