// A thread an edge of the drawing: clips it and puts it on the screen.

#include "../clip/clip-segment.wgsl"
#include "../common/queues.wgsl"
#include "feature.wgsl"

var<storage> featureEdges: array<FeatureEdge>;
var<storage> objects: array<Object>;
var<storage, read_write> featureLines: array<FeatureLine>;

fn vertexHash(position: vec3f, slot: u32) -> u32 {
  // The two zeros are one place.
  return hashOf(vec4u(select(bitcast<vec3u>(position), vec3u(), position == vec3f()), slot));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn projectFeatures(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_FEATURE_EDGES].count {
    return;
  }
  let edge = featureEdges[index];
  let object = objects[edge.slot];
  let clipped = clipSegment(wideClipPosition(object, edge.start), wideClipPosition(object, edge.end));
  let vertices = vec2u(vertexHash(edge.start, edge.slot), vertexHash(edge.end, edge.slot));
  featureLines[index] = FeatureLine(
    Segment(clipped.start, edge.id, clipped.end, select(PEN_GAP, edge.pen, clipped.isSeen)),
    select(vertices, vec2u(), clipped.isMoved | vec2(!clipped.isSeen)),
  );
}
