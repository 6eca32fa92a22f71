// Several threads a piece of a long line, each taking steps in turn.

#include "line.wgsl"

var<storage> linePieces: array<LinePiece>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterLines(thread: Thread) {
  let index = threadIndex(thread);
  if index / THREADS_PER_LINE_PIECE < plan.work[QUEUE_LINE_PIECES].count {
    let piece = linePieces[index / THREADS_PER_LINE_PIECE];
    let firstStep = piece.firstStep + i32(index % THREADS_PER_LINE_PIECE);
    drawSteps(piece.segment, piece.dashing, vec2i(firstStep, piece.lastStep), i32(THREADS_PER_LINE_PIECE));
  }
}
