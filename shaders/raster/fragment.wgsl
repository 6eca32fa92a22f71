// Samples that may have won or tied their pixel, and whose ids are still to be written.

#include "../common/depth.wgsl"

// Set if the atomic takes only the depth, and ids are wanted.
override LEAVES_IDS: bool;

const FRAGMENT_TIED = 0x80000000u;

// One sample of a small triangle.
struct Fragment {
  // With FRAGMENT_TIED, if it did not lower the depth.
  pixel: u32,
  key: u32,
  id: u32,
}

// A large triangle's samples in one column of a tile.
struct Span {
  firstPixel: u32,
  id: u32,
  firstDepth: f32,
  depthPerRow: f32,
  depthRange: vec2f,
  // A bit for each row from the first.
  won: u32,
  tied: u32,
}

fn spanDepth(span: Span, row: i32) -> f32 {
  return clampDepth(span.firstDepth + pin1(span.depthPerRow * f32(row)), span.depthRange);
}
