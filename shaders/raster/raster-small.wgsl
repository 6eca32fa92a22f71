// A thread a small triangle: tests its bounds in blocks of four by four samples, and draws those covered.
// Linked with one of the atomics modules and the sample tests.

#include "block.wgsl"
#include "set-up.wgsl"

const MAX_BLOCKS = (SMALL_TRIANGLE_PIXELS / BLOCK_SIDE) * (SMALL_TRIANGLE_PIXELS / BLOCK_SIDE);

var<storage> smallTriangles: array<TriangleRef>;

// Of four samples in a row, a bit for each that is outside. `values` are the first one's.
fn outsideInRow(values: vec3i, steps: array<vec4i, 3>) -> u32 {
  let signs = bitcast<vec4u>((values.x + steps[0]) | (values.y + steps[1]) | (values.z + steps[2])) & vec4u(0x80000000u);
  return (signs.x >> 31) | (signs.y >> 30) | (signs.z >> 29) | (signs.w >> 28);
}

fn rasterize(triangle: ScreenTriangle, area: f32) {
  let bounds = pixelBounds(triangle.x, triangle.y);
  if any(bounds.first > bounds.last) {
    return;
  }
  let edges = edgesOf(triangle);
  let plane = depthPlane(triangle.depth, area);
  let right = -edges.deltaY * SUBPIXELS;
  let down = edges.deltaX * SUBPIXELS;
  const columns = vec4i(0, 1, 2, 3);
  let steps = array(right.x * columns, right.y * columns, right.z * columns);

  var corner = bounds.first;
  for (var i = 0; i < MAX_BLOCKS; i++) {
    let values = edgeValues(edges, vec3i(corner.x), vec3i(corner.y));
    let outside = outsideInRow(values, steps) | (outsideInRow(values + down, steps) << 4)
      | (outsideInRow(values + 2 * down, steps) << 8) | (outsideInRow(values + 3 * down, steps) << 12);
    let size = vec2u(min(bounds.last - corner + 1, vec2i(BLOCK_SIDE)));
    let covered = ~outside & (((1u << size.x) - 1) * 0x1111u) & ((1u << (4 * size.y)) - 1);
    drawBlock(Block(corner, values.yz + edges.bias.yz, right.yz, down.yz), covered, plane, triangle.id);

    let endsRow = corner.x + BLOCK_SIDE > bounds.last.x;
    corner = select(corner + vec2i(BLOCK_SIDE, 0), vec2i(bounds.first.x, corner.y + BLOCK_SIDE), endsRow);
    if corner.y > bounds.last.y {
      break;
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterSmall(thread: Thread) {
  let index = threadIndex(thread);
  if index < plan.work[QUEUE_SMALL_TRIANGLES].count {
    let ready = setUp(smallTriangles[index]);
    rasterize(ready.triangle, ready.area);
  }
}
