// A thread a long edge: clips it to the view volume, and cuts it into pieces of bounded length.
// Edges are clipped as segments, so clipping never makes a new one.

#include "../common/batch.wgsl"
#include "../common/heap.wgsl"
#include "../overlay/line-pieces.wgsl"
#include "../raster/triangle.wgsl"
#include "clip-segment.wgsl"

var<storage> longEdges: array<TriangleRef>;
var<storage> objects: array<Object>;

// The determinant has the sign of the area in ndc, even for corners behind the eye.
fn isCulled(cluster: VisibleCluster, a: vec4f, b: vec4f, c: vec4f) -> bool {
  return dot(a.xyw, cross(b.xyw - a.xyw, c.xyw - a.xyw)) * culledSign(cluster) < 0;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn clipEdges(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_LONG_EDGES].count {
    return;
  }
  let edge = longEdges[index];
  let cluster = clusterAt(edge.place >> TRIANGLE_BITS);
  if !isInHeap(cluster) {
    return;
  }

  let object = objects[cluster.slot];
  let vertices = cornerVertices(edge.corners);
  var ends: array<Wide, 3>;
  for (var i = 0; i < 3; i++) {
    ends[i] = wideClipPosition(object, loadPosition(clusterWords(cluster), vertices[i]));
  }
  if HIDES_LINES && isCulled(cluster, ends[0].high, ends[1].high, ends[2].high) {
    return;
  }

  let clipped = clipSegment(ends[0], ends[1]);
  if clipped.isSeen {
    let segment = Segment(clipped.start, triangleId(cluster.candidate, edge.place), clipped.end, PEN_MESH);
    queueLinePieces(segment, Dashing(), stepsOfWidth(segment, view.lineWidthPixels));
  }
}
