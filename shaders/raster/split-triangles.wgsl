// A thread a square of a large triangle: cuts it into smaller squares, and keeps those that the
// triangle touches. Run level by level down to tiles, it bounds a thread's work on any screen.

#include "../common/queues.wgsl"
#include "bins.wgsl"
#include "triangle.wgsl"

const SPLITS_PER_SIDE = 8;

// At the first level the input is QUEUE_LARGE_TRIANGLES, and the square is a triangle's whole bounds.
override INPUT_QUEUE: u32;
override OUTPUT_QUEUE: u32;
override OUTPUT_SIZE: i32;

var<storage> largeTriangles: array<ScreenTriangle>;
var<storage> inputSquares: array<Square>;
var<storage, read_write> outputSquares: array<Square>;

// Tests each edge at the corner of the rectangle that lies furthest inside it.
fn touches(edges: Edges, first: vec2i, last: vec2i) -> bool {
  let x = select(vec3i(first.x), vec3i(last.x), edges.deltaY < vec3i());
  let y = select(vec3i(first.y), vec3i(last.y), edges.deltaX > vec3i());
  let values = wideEdgeValues(edges, x, y);
  return all(values.wraps * TWO_TO_THE_32 + vec3f(values.low) >= vec3f());
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn splitTriangles(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[INPUT_QUEUE].count {
    return;
  }
  var square = Square(index, 0);
  if INPUT_QUEUE != QUEUE_LARGE_TRIANGLES {
    square = inputSquares[index];
  }
  let triangle = largeTriangles[square.triangle];
  let edges = edgesOf(triangle);
  let bounds = pixelBounds(triangle.x, triangle.y);
  // Squares start at a block's left side, and may start above the picture.
  let top = firstRowOf(triangle);
  let first = max(vec2i(bounds.first.x & -BLOCK_SIDE, select(top, -(-top & (TILE_SIZE - 1)), top < 0)), squareCorner(square));
  // That can make the first level one square larger than the others.
  let last = select(min(bounds.last, first + (SPLITS_PER_SIDE * OUTPUT_SIZE - 1)), bounds.last, INPUT_QUEUE == QUEUE_LARGE_TRIANGLES);

  for (var y = first.y; y <= last.y; y += OUTPUT_SIZE) {
    for (var x = first.x; x <= last.x; x += OUTPUT_SIZE) {
      let corner = vec2i(x, y);
      if touches(edges, corner, min(corner + (OUTPUT_SIZE - 1), last)) {
        let slot = reserve(OUTPUT_QUEUE, 1);
        if slot < arrayLength(&outputSquares) {
          outputSquares[slot] = squareAt(square.triangle, corner);
        }
      }
    }
  }
}
