// A thread a large triangle: draws those that are small, and are there only because they have holes.
// Linked with one of the atomics modules and the sample tests.

#include "../common/queues.wgsl"
#include "cut-out.wgsl"
#include "fragments.wgsl"

var<storage, read_write> largeTriangles: array<ScreenTriangle>;
var<storage> cutOuts: array<CutOut>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterCutOuts(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_LARGE_TRIANGLES].count {
    return;
  }
  let triangle = largeTriangles[index];
  let cutOut = cutOuts[index];
  if (cutOut.cutoff == 0) | any(extent(triangle.x, triangle.y) >= vec2i(SMALL_TRIANGLE_PIXELS * SUBPIXELS)) {
    return;
  }
  // Left of the picture, it gets no tiles.
  largeTriangles[index].x = vec3i(-SUBPIXELS);

  let bounds = pixelBounds(triangle.x, triangle.y);
  let edges = edgesOf(triangle);
  let plane = depthPlane(triangle.depth, signedArea(triangle.x, triangle.y));
  for (var y = bounds.first.y; y <= bounds.last.y; y++) {
    for (var x = bounds.first.x; x <= bounds.last.x; x++) {
      let values = edgeValues(edges, vec3i(x), vec3i(y));
      if (values.x | values.y | values.z) >= 0 && isSolid(cutOut, vec2i(x, y) - anchorOf(triangle)) {
        drawSample(vec2i(x, y), depthAt(plane, values.yz + edges.bias.yz), triangle.id);
      }
    }
  }
}
