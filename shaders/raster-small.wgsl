// A thread a surviving triangle: rasterizes it if it is small, and hands it on if not.
// Linked with one of the atomics modules and a sample test.

#include "shared/consumer.wgsl"
#include "shared/depth.wgsl"
#include "shared/fragment.wgsl"
#include "shared/large-triangles.wgsl"
#include "shared/screen-vertex.wgsl"

// A thread tests at most the square of this many samples.
const SMALL_TRIANGLE_PIXELS = 16;

var<storage> survivors: array<TriangleRef>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> screenVertices: array<ScreenVertex>;
var<storage, read_write> crossingTriangles: array<TriangleRef>;
var<storage, read_write> fragments: array<Fragment>;

fn drawFragment(pixel: vec2i, key: u32, id: u32) {
  let index = pixelIndex(pixel);
  if keepsSample(pixel, key, id) && writeDepth(index, key, id) {
    let slot = reserve(QUEUE_FRAGMENTS, 1);
    if slot < arrayLength(&fragments) {
      fragments[slot] = Fragment(index, key, id);
    }
  }
}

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
    var sampleValues: vec3i;
    var isCovered: bool;
    loop {
      sample = pixel;
      sampleValues = values;
      isCovered = (values.x | values.y | values.z) >= 0;
      let endsRow = pixel.x == bounds.last.x;
      values += columnStep + select(vec3i(), rowStep, endsRow);
      pixel = select(vec2i(pixel.x + 1, pixel.y), vec2i(bounds.first.x, pixel.y + 1), endsRow);
      continuing {
        break if isCovered | (pixel.y > lastRow);
      }
    }
    if isCovered {
      let depth = plane.base + depthChange(plane, vec2f(sampleValues.yz + edges.bias.yz));
      drawFragment(sample, fragmentKey(plane, depth), triangle.id);
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_SURVIVORS].count {
    return;
  }
  let survivor = survivors[index];
  let place = survivor.place >> TRIANGLE_BITS;
  let at = place * MAX_CLUSTER_VERTICES + cornerVertices(survivor.corners);
  let a = screenVertices[at.x];
  let b = screenVertices[at.y];
  let c = screenVertices[at.z];

  if ((a.codedY | b.codedY | c.codedY) & NEEDS_CLIPPING) != 0 {
    let slot = reserve(QUEUE_CROSSING_TRIANGLES, 1);
    if slot < arrayLength(&crossingTriangles) {
      crossingTriangles[slot] = survivor;
    }
    return;
  }

  let id = triangleId(visibleClusters[plan.partStart + place].candidate, survivor.place);
  let x = vec3i(a.x, b.x, c.x);
  let y = screenY(vec3u(a.codedY, b.codedY, c.codedY));
  let area = signedArea(x, y);
  let triangle = clockwise(ScreenTriangle(x, id, y, vec3f(a.depth, b.depth, c.depth)), area);
  if any(extent(x, y) >= vec2i(SMALL_TRIANGLE_PIXELS * SUBPIXELS)) {
    queueLargeTriangle(triangle);
  } else {
    rasterize(triangle, abs(area));
  }
}
