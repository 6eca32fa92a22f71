// A thread a listed span: writes the ids of large triangles.

#include "../common/queues.wgsl"
#include "fragment.wgsl"
#include "ids.wgsl"

var<storage> spans: array<Span>;
var<storage, read_write> tiedSpans: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn writeSpanIds(thread: Thread) {
  var index = threadIndex(thread);
  if index >= plan.work[select(QUEUE_SPANS, QUEUE_TIED_SPANS, SETTLES_TIES)].count {
    return;
  }
  if SETTLES_TIES {
    index = tiedSpans[index];
  }
  let span = spans[index];
  if !SETTLES_TIES && span.tied != 0 {
    let slot = reserve(QUEUE_TIED_SPANS, 1);
    if slot < arrayLength(&tiedSpans) {
      tiedSpans[slot] = index;
    }
  }

  let width = u32(view.size.x);
  var row = 0;
  for (var rows = select(span.won, span.tied, SETTLES_TIES); rows != 0; rows >>= 1) {
    // A span may start above the picture, with rows that have no bit.
    let pixel = select(0, span.firstPixel + u32(row) * width, (rows & 1) != 0);
    if ((rows & 1) != 0) & holdsPixel(pixel, depthKey(spanDepth(span, row))) {
      writeId(pixel, span.id);
    }
    row++;
  }
}
