// A small triangle, set up once for all the blocks that it covers.

#include "triangle.wgsl"

struct CompactTriangle {
  depth: vec3f,
  id: u32,
  first: vec2i,
  // From there to the other two corners: x and y have 16 bits each, and are raised by SMALL_EXTENT.
  others: vec2u,
}

const SMALL_EXTENT = SMALL_TRIANGLE_PIXELS * SUBPIXELS;

fn compact(triangle: ScreenTriangle) -> CompactTriangle {
  let x = vec2u(triangle.x.yz - triangle.x.x + SMALL_EXTENT);
  let y = vec2u(triangle.y.yz - triangle.y.x + SMALL_EXTENT);
  return CompactTriangle(triangle.depth, triangle.id, vec2i(triangle.x.x, triangle.y.x), x + y * 0x10000);
}

fn expand(triangle: CompactTriangle) -> ScreenTriangle {
  let x = vec2i(triangle.others & vec2u(0xffff)) - SMALL_EXTENT;
  let y = vec2i(triangle.others >> vec2u(16)) - SMALL_EXTENT;
  return ScreenTriangle(triangle.first.x + vec3i(0, x), triangle.id, triangle.first.y + vec3i(0, y), triangle.depth);
}
