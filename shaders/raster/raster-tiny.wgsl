// A thread a triangle whose bounds hold at most two by two samples, as most of a dense mesh's do.
// Linked with one of the atomics modules and the sample tests.

#include "block.wgsl"
#include "set-up.wgsl"

// Among the bits of a block.
const RIGHT_COLUMN = 0x22u;
const LOWER_ROW = 0x30u;

var<storage> tinyTriangles: array<TriangleRef>;

fn bitIfInside(values: vec3i, bit: u32) -> u32 {
  return select(0, bit, (values.x | values.y | values.z) >= 0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterTiny(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_TINY_TRIANGLES].count {
    return;
  }
  let ready = setUp(tinyTriangles[index]);
  let bounds = pixelBounds(ready.triangle.x, ready.triangle.y);
  let edges = edgesOf(ready.triangle);
  let values = edgeValues(edges, vec3i(bounds.first.x), vec3i(bounds.first.y));
  let right = -edges.deltaY * SUBPIXELS;
  let down = edges.deltaX * SUBPIXELS;

  let inside = bitIfInside(values, 0x1) | bitIfInside(values + right, 0x2) | bitIfInside(values + down, 0x10)
    | bitIfInside(values + right + down, 0x20);
  let beyond = select(vec2u(), vec2u(RIGHT_COLUMN, LOWER_ROW), bounds.first == bounds.last);
  let covered = select(inside & ~(beyond.x | beyond.y), 0, any(bounds.first > bounds.last));
  let block = Block(bounds.first, values.yz + edges.bias.yz, right.yz, down.yz);
  drawBlock(block, covered, depthPlane(ready.triangle.depth, ready.area), ready.triangle.id);
}
