// Line segments on screen. They are drawn in steps of one pixel along their longer axis.

#include "../common/view.wgsl"
#include "pens.wgsl"

// Set if surfaces hide the lines behind them.
override HIDES_LINES: bool;
// Set if those are then drawn with PEN_HIDDEN.
override SHOWS_HIDDEN: bool;

// Edges longer than this are drawn by several threads.
const SHORT_EDGE_PIXELS = 16;

// In pixels, with samples at whole numbers; z is depth.
struct Segment {
  start: vec3f,
  // The triangle that the segment is an edge of.
  id: u32,
  end: vec3f,
  pen: u32,
}

// Where a segment stands among the dashes of its chain.
struct Dashing {
  // In pixels, at the start. It rises towards the end.
  phase: f32,
  chain: u32,
}

struct LinePiece {
  segment: Segment,
  dashing: Dashing,
  firstStep: i32,
  lastStep: i32,
}

fn isSteep(segment: Segment) -> bool {
  let size = abs(segment.end.xy - segment.start.xy);
  return size.y > size.x;
}

fn isShort(segment: Segment) -> bool {
  return all(abs(segment.end.xy - segment.start.xy) <= vec2f(SHORT_EDGE_PIXELS));
}

// How far from the middle of a line its anti-aliased border reaches.
fn lineReach(widthPixels: f32) -> f32 {
  return widthPixels / 2 + 0.5;
}

// The first and last column of the picture that the line touches, or row if it is steep.
fn stepRange(segment: Segment) -> vec2i {
  return stepsOfWidth(segment, max(penWidth(segment.pen), select(0, penWidth(PEN_HIDDEN), SHOWS_HIDDEN)));
}

fn stepsOfWidth(segment: Segment, widthPixels: f32) -> vec2i {
  let reach = lineReach(widthPixels);
  let first = max(vec2i(ceil(min(segment.start.xy, segment.end.xy) - reach)), vec2i());
  let last = min(vec2i(floor(max(segment.start.xy, segment.end.xy) + reach)), view.size - 1);
  return select(vec2i(first.x, last.x), vec2i(first.y, last.y), isSteep(segment));
}
