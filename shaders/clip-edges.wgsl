// A thread a long edge: clips it to the view volume, and cuts it into pieces of bounded length.
// Edges are clipped as segments, so clipping never makes a new one.

#include "shared/consumer.wgsl"
#include "shared/counters.wgsl"
#include "shared/look.wgsl"
#include "shared/page.wgsl"
#include "shared/segment.wgsl"
#include "shared/triangle.wgsl"
#include "shared/wide.wgsl"

var<storage> longEdges: array<TriangleRef>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> objects: array<Object>;
var<storage, read_write> linePieces: array<LinePiece>;

fn pixelPosition(ndc: vec4f) -> vec3f {
  return vec3f(vec2f(screenFromNdc(ndc.xy)) / SUBPIXELS, ndc.z);
}

// The determinant has the sign of the area in ndc, even for corners behind the eye.
fn isCulled(cluster: VisibleCluster, a: vec4f, b: vec4f, c: vec4f) -> bool {
  return dot(a.xyw, cross(b.xyw - a.xyw, c.xyw - a.xyw)) * culledSign(cluster) < 0;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_LONG_EDGES].count {
    return;
  }
  let edge = longEdges[index];
  let cluster = visibleClusters[plan.partStart + (edge.place >> TRIANGLE_BITS)];
  if !isInPage(cluster) {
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

  for (var plane = 0u; plane < PLANE_COUNT; plane++) {
    let normal = widen(frame.viewPlanes[plane]);
    var distances = array(wideDot(normal, ends[0]), wideDot(normal, ends[1]));
    let outside = u32(distances[1].high.x < 0);
    let inside = 1 - outside;
    if distances[inside].high.x < 0 {
      return;
    }
    if distances[outside].high.x < 0 {
      ends[outside] = planeCrossing(ends[inside], distances[inside], ends[outside], distances[outside]);
    }
  }
  let start = wideProject(ends[0]);
  let end = wideProject(ends[1]);
  if !isFinite(start) || !isFinite(end) {
    return;
  }

  let segment = Segment(pixelPosition(start), triangleId(cluster.candidate, edge.place), pixelPosition(end));
  let steps = stepRange(segment, lineReach(look.lineWidthPixels), frame.size);
  // At most MAX_PICTURE_SIDE / LINE_PIECE_STEPS = 64 rounds.
  for (var first = steps.x; first <= steps.y; first += LINE_PIECE_STEPS) {
    let slot = reserve(QUEUE_LINE_PIECES, 1);
    if slot < arrayLength(&linePieces) {
      linePieces[slot] = LinePiece(segment, first, min(first + LINE_PIECE_STEPS - 1, steps.y));
    }
  }
}
