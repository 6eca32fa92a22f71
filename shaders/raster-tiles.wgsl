// A thread a column of a tile: solves the edge functions for the rows that the triangle covers, and
// fills them. Neighbouring lanes write neighbouring pixels.
// Linked with one of the atomics modules and a sample test.

#include "shared/consumer.wgsl"
#include "shared/depth.wgsl"
#include "shared/triangle.wgsl"

// Set for the second pass of the 32-bit path.
override WRITES_IDS: bool;

var<storage> tiles: array<Square>;
var<storage> largeTriangles: array<ScreenTriangle>;

// The first and last covered row of the column that starts at `top`, counted from there.
fn coveredRows(edges: Edges, top: vec2i) -> vec2i {
  const none = vec3i(i32(TILE_SIZE));
  let wide = wideEdgeValues(edges, vec3i(top.x), vec3i(top.y));
  // Samples are SUBPIXELS apart, so dropping that many low values changes no sign, and a row then adds
  // deltaX. A tile's rows add less than 2^28, so a value clamped near 2^29 keeps its sign too.
  let values = vec3i(clamp(wide.wraps, vec3f(-32), vec3f(32))) * (1 << (32 - SUBPIXEL_BITS))
    + (wide.low >> vec3u(SUBPIXEL_BITS));
  let isInside = values >= vec3i();
  let rowsToCrossing = select(-1 - values, values, isInside) / max(abs(edges.deltaX), vec3i(1));
  let first = select(select(none, rowsToCrossing + 1, edges.deltaX > vec3i()), vec3i(), isInside);
  let last = select(none, rowsToCrossing, edges.deltaX < vec3i());
  return vec2i(greatest(first), min(least(last), i32(TILE_SIZE) - 1));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index / TILE_SIZE >= plan.work[QUEUE_TILES].count {
    return;
  }
  let tile = tiles[index / TILE_SIZE];
  let triangle = largeTriangles[tile.triangle];
  let edges = edgesOf(triangle);
  let top = unpackPixel(tile.corner) + vec2i(i32(index % TILE_SIZE), 0);
  let rows = top.y + coveredRows(edges, top);
  let lastRow = min(rows.y, frame.size.y - 1);
  if (top.x >= frame.size.x) | (rows.x > lastRow) {
    return;
  }

  // At a covered sample no edge value is negative, so their sum is the area without cancellation.
  let wide = wideEdgeValues(edges, vec3i(top.x), vec3i(rows.x));
  let weights = pin(vec4f(wide.wraps * TWO_TO_THE_32 + vec3f(wide.low + edges.bias), 0));
  let plane = depthPlane(triangle.depth, pin1(pin1(weights.x + weights.y) + weights.z));
  let firstDepth = pin1(plane.base + depthChange(plane, weights.yz));
  let depthPerRow = depthChange(plane, vec2f(edges.deltaX.yz * SUBPIXELS));

  let width = u32(frame.size.x);
  var pixel = pixelIndex(vec2i(top.x, rows.x));
  for (var row = rows.x; row <= lastRow; row++) {
    let key = fragmentKey(plane, firstDepth + pin1(depthPerRow * f32(row - rows.x)));
    if keepsSample(vec2i(top.x, row), key, triangle.id) {
      if WRITES_IDS {
        writeId(pixel, key, triangle.id);
      } else {
        writeDepth(pixel, key, triangle.id);
      }
    }
    pixel += width;
  }
}
