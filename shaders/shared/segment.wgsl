// Line segments on screen. They are drawn in steps of one pixel along their longer axis.

// Set if surfaces hide the lines behind them.
override HIDES_LINES: bool;

// Edges longer than this are drawn by several threads.
const SHORT_EDGE_PIXELS = 16;
const LINE_PIECE_STEPS = 256;

// In pixels, with samples at whole numbers; z is depth.
struct Segment {
  start: vec3f,
  // The triangle that the segment is an edge of.
  id: u32,
  end: vec3f,
}

struct LinePiece {
  segment: Segment,
  firstStep: i32,
  lastStep: i32,
}

fn isSteep(segment: Segment) -> bool {
  let size = abs(segment.end.xy - segment.start.xy);
  return size.y > size.x;
}

// How far from the middle of a line its anti-aliased border reaches.
fn lineReach(widthPixels: f32) -> f32 {
  return widthPixels / 2 + 0.5;
}

// The first and last column of the picture that the line touches, or row if it is steep.
fn stepRange(segment: Segment, reach: f32, size: vec2i) -> vec2i {
  let first = max(vec2i(ceil(min(segment.start.xy, segment.end.xy) - reach)), vec2i());
  let last = min(vec2i(floor(max(segment.start.xy, segment.end.xy) + reach)), size - 1);
  return select(vec2i(first.x, last.x), vec2i(first.y, last.y), isSteep(segment));
}
