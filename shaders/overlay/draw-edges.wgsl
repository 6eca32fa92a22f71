// A few threads a cluster: draws the short edges of its triangles, and hands on the others.

#include "../common/batch.wgsl"
#include "../common/heap.wgsl"
#include "../common/queues.wgsl"
#include "../common/screen-vertex.wgsl"
#include "../raster/triangle.wgsl"
#include "line.wgsl"

var<storage> screenVertices: array<ScreenVertices>;
// The edge is the one from corner 0 to corner 1; corner 2 is kept for the facing.
var<storage, read_write> longEdges: array<TriangleRef>;

fn isCulled(cluster: VisibleCluster, a: ScreenVertex, b: ScreenVertex, c: ScreenVertex) -> bool {
  let x = vec3i(a.x, b.x, c.x);
  let y = screenY(vec3u(a.codedY, b.codedY, c.codedY));
  return signedArea(x, y) * culledSign(cluster) > 0;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn drawEdges(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  if share.isIdle || !isInHeap(cluster) || (HIDES_LINES && (cluster.descriptor & (CLUSTER_FACES_AWAY | CLUSTER_HOLDS_LINES_AND_POINTS)) != 0) {
    return;
  }
  let firstWord = clusterWords(cluster).triangles;
  let onScreen = &screenVertices[share.place];
  let count = triangleCount(cluster);

  for (var triangle = share.first; triangle < count; triangle += THREADS_PER_CLUSTER) {
    let corners = heap[firstWord + triangle];
    let vertices = cornerVertices(corners);
    var ends = array(onScreen[vertices.x], onScreen[vertices.y], onScreen[vertices.z]);
    let isOnScreen = ((ends[0].codedY | ends[1].codedY | ends[2].codedY) & NEEDS_CLIPPING) == 0;
    if HIDES_LINES && isOnScreen && isCulled(cluster, ends[0], ends[1], ends[2]) {
      continue;
    }

    for (var edge = 0u; edge < 3; edge++) {
      let next = select(edge + 1, 0, edge == 2);
      let start = ends[edge];
      let end = ends[next];
      if isInnerEdge(corners, edge) | ((start.codedY & end.codedY & OUTSIDE_VIEW) != 0) {
        continue;
      }
      let segment = Segment(inPixels(start), triangleId(cluster.candidate, triangle), inPixels(end), PEN_MESH);
      if isOnScreen & isShort(segment) {
        drawSteps(segment, Dashing(), stepRange(segment), 1);
      } else {
        let slot = reserve(QUEUE_LONG_EDGES, 1);
        if slot < arrayLength(&longEdges) {
          let turned = vertices[edge] | (vertices[next] << 8) | (vertices[3 - edge - next] << 16);
          longEdges[slot] = TriangleRef(share.place * MAX_CLUSTER_TRIANGLES + triangle, turned);
        }
      }
    }
  }
}
