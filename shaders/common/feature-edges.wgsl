// For passes that add to the edges of a drawing.

#include "counters.wgsl"
#include "feature.wgsl"

var<storage, read_write> featureEdges: array<FeatureEdge>;

fn queueFeatureEdge(edge: FeatureEdge) {
  let slot = reserve(QUEUE_FEATURE_EDGES, 1);
  if slot < arrayLength(&featureEdges) {
    featureEdges[slot] = edge;
  }
}
