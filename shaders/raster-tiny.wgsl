// A thread a triangle whose bounds hold at most two by two samples, as most of a dense mesh's do.
// Linked with one of the atomics modules and the sample tests.

#include "shared/fragments.wgsl"
#include "shared/set-up.wgsl"

// Bits for the four samples.
const RIGHT_COLUMN = 0xau;
const LOWER_ROW = 0xcu;

var<storage> tinyTriangles: array<TriangleRef>;

fn bitIfInside(values: vec3i, bit: u32) -> u32 {
  return select(0, bit, (values.x | values.y | values.z) >= 0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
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

  let inside = bitIfInside(values, 1) | bitIfInside(values + right, 2) | bitIfInside(values + down, 4)
    | bitIfInside(values + right + down, 8);
  let beyond = select(vec2u(), vec2u(RIGHT_COLUMN, LOWER_ROW), bounds.first == bounds.last);
  var covered = select(inside & ~(beyond.x | beyond.y), 0, any(bounds.first > bounds.last));

  let plane = depthPlane(ready.triangle.depth, ready.area);
  let firstWeights = values.yz + edges.bias.yz;
  var slot = reserveFragments(countOneBits(covered));
  for (; covered != 0; covered &= covered - 1) {
    let isOffset = (vec2u(covered & (0 - covered)) & vec2u(RIGHT_COLUMN, LOWER_ROW)) != vec2u();
    let weights = firstWeights + select(vec2i(), right.yz, isOffset.x) + select(vec2i(), down.yz, isOffset.y);
    drawReservedSample(bounds.first + vec2i(isOffset), depthAt(plane, weights), ready.triangle.id, slot);
    slot++;
  }
}
