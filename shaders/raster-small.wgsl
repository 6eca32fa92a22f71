// A thread a small triangle: searches its bounds for covered samples.
// Linked with one of the atomics modules and the sample tests.

#include "shared/fragments.wgsl"
#include "shared/set-up.wgsl"

var<storage> smallTriangles: array<TriangleRef>;

fn rasterize(triangle: ScreenTriangle, area: f32) {
  let bounds = pixelBounds(triangle.x, triangle.y);
  let edges = edgesOf(triangle);
  let plane = depthPlane(triangle.depth, area);
  let columnStep = -edges.deltaY * SUBPIXELS;
  // From one past the end of a row to the start of the next.
  let rowStep = edges.deltaX * SUBPIXELS - columnStep * (bounds.last.x - bounds.first.x + 1);

  var pixel = bounds.first;
  var values = edgeValues(edges, vec3i(pixel.x), vec3i(pixel.y));
  let lastRow = select(bounds.last.y, -1, bounds.first.x > bounds.last.x);
  while pixel.y <= lastRow {
    // Lanes first each find a covered sample, so that they do the costly part together.
    var sample: vec2i;
    var sampleValues: vec2i;
    var isCovered: bool;
    loop {
      sample = pixel;
      sampleValues = values.yz;
      isCovered = (values.x | values.y | values.z) >= 0;
      let endsRow = pixel.x == bounds.last.x;
      values += columnStep + select(vec3i(), rowStep, endsRow);
      pixel = select(vec2i(pixel.x + 1, pixel.y), vec2i(bounds.first.x, pixel.y + 1), endsRow);
      continuing {
        break if isCovered | (pixel.y > lastRow);
      }
    }
    if isCovered {
      drawFragment(sample, plane, sampleValues + edges.bias.yz, triangle.id);
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index < plan.work[QUEUE_SMALL_TRIANGLES].count {
    let ready = setUp(smallTriangles[index]);
    rasterize(ready.triangle, ready.area);
  }
}
