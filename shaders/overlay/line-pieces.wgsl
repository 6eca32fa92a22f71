// For passes that hand long lines on, cut into pieces of bounded length.

#include "../common/queues.wgsl"
#include "segment.wgsl"

const LINE_PIECE_STEPS = 256;

var<storage, read_write> linePieces: array<LinePiece>;

fn queueLinePieces(segment: Segment, dashing: Dashing, steps: vec2i) {
  // At most MAX_PICTURE_SIDE / LINE_PIECE_STEPS = 64 rounds.
  for (var first = steps.x; first <= steps.y; first += LINE_PIECE_STEPS) {
    let slot = reserve(QUEUE_LINE_PIECES, 1);
    if slot < arrayLength(&linePieces) {
      linePieces[slot] = LinePiece(segment, dashing, first, min(first + LINE_PIECE_STEPS - 1, steps.y));
    }
  }
}
