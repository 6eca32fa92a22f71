// Several threads a piece of one of a mesh's long lines.
// Linked with one of the atomics modules and the sample tests.

#include "common/consumer.wgsl"
#include "common/mark.wgsl"

var<storage> linePieces: array<LinePiece>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index / THREADS_PER_LINE_PIECE < plan.work[QUEUE_LINE_PIECES].count {
    let piece = linePieces[index / THREADS_PER_LINE_PIECE];
    let first = piece.firstStep + i32(index % THREADS_PER_LINE_PIECE);
    drawMark(piece.segment, look.lineWidthPixels, first, piece.lastStep, i32(THREADS_PER_LINE_PIECE));
  }
}
