// For passes that add to the edges of a drawing.

#include "../common/queues.wgsl"
#include "cap.wgsl"
#include "feature.wgsl"

// A cluster's block of edges is a word with their count and, above 16 bits, that of its vertices; the
// positions; and three words an edge. Those are the packed normals of its two faces, after a word with a
// byte for each vertex, a byte for the first face's triangle, and these flags.
const EDGE_IS_BORDER = 0x1000000u;
const EDGE_PARTS_MATERIALS = 0x2000000u;
const EDGE_IS_JUNCTION = 0x4000000u;
// Above those, a coarse edge has the flatness of the source along it. That turns by no more than a step of
// 3 degrees for each that this is below the most. 0 sets no limit.
const EDGE_FLATNESS_SHIFT = 27u;
const EDGE_MAX_FLATNESS = 31u;
const EDGE_FLATNESS_RADIANS = 0.05235988;
const EDGE_WORDS = 3u;

var<storage> cutEdges: array<FeatureEdge>;
var<storage, read_write> featureEdges: array<FeatureEdge>;

fn queueFeatureEdge(edge: FeatureEdge) {
  let slot = reserve(QUEUE_FEATURE_EDGES, 1);
  if slot < arrayLength(&featureEdges) {
    featureEdges[slot] = edge;
  }
}

// A thread a line along which a plane cuts a surface: adds it to the edges of the drawing.
@compute @workgroup_size(WORKGROUP_SIZE)
fn addCuts(thread: Thread) {
  let index = threadIndex(thread);
  if index < sections.cutEdgeCount {
    queueFeatureEdge(cutEdges[index]);
  }
}
