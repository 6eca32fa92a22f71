// A thread a feature line: draws it if it is short, and hands it on if not.

#include "../common/queues.wgsl"
#include "chain.wgsl"
#include "line-pieces.wgsl"
#include "line.wgsl"

// Set if the chains have been measured.
override HAS_DASHES: bool;

var<storage> walks: array<Walk>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn drawFeatures(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_FEATURE_EDGES].count {
    return;
  }
  var segment = featureLines[index].segment;
  if segment.pen == PEN_GAP {
    return;
  }
  var dashing = Dashing();
  if HAS_DASHES {
    // Every line of a chain picks the same one of its two ways, and is turned to run that way.
    let isTurned = walks[2 * index].anchor < walks[2 * index + 1].anchor;
    let walk = walks[2 * index + u32(!isTurned)];
    dashing = Dashing(-walk.toAnchor, walk.anchor);
    segment = Segment(select(segment.start, segment.end, isTurned), segment.id, select(segment.end, segment.start, isTurned), segment.pen);
  }
  const noSteps = vec2i(0, -1);
  let steps = stepRange(segment);
  drawSteps(segment, dashing, select(noSteps, steps, isShort(segment)), 1);
  queueLinePieces(segment, dashing, select(steps, noSteps, isShort(segment)));
}
