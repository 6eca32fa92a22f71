// A thread a column of a tile: solves the edge functions for the rows that the triangle covers, and
// fills them. Neighbouring lanes write neighbouring pixels.
// Linked with one of the atomics modules and the sample tests.

#include "../common/queues.wgsl"
#include "cut-out.wgsl"
#include "fragment.wgsl"
#include "triangle.wgsl"

override HAS_CUT_OUTS: bool;

var<storage> tiles: array<Square>;
var<storage> largeTriangles: array<ScreenTriangle>;
var<storage> cutOuts: array<CutOut>;
var<storage, read_write> spans: array<Span>;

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
fn rasterTiles(thread: Thread) {
  let index = threadIndex(thread);
  if index / TILE_SIZE >= plan.work[QUEUE_TILES].count {
    return;
  }
  let tile = tiles[index / TILE_SIZE];
  let triangle = largeTriangles[tile.triangle];
  let edges = edgesOf(triangle);
  let top = squareCorner(tile) + vec2i(i32(index % TILE_SIZE), 0);
  let rows = top.y + coveredRows(edges, top);
  let bounds = pixelBounds(triangle.x, triangle.y);
  let lastRow = min(rows.y, bounds.last.y);
  if (top.x > bounds.last.x) | (rows.x > lastRow) {
    return;
  }

  // At a covered sample no edge value is negative, so their sum is the area without cancellation.
  var unbiased = edges;
  unbiased.bias = vec3i();
  let wide = wideEdgeValues(unbiased, vec3i(top.x), vec3i(rows.x));
  let weights = pin(vec4f(wide.wraps * TWO_TO_THE_32 + vec3f(wide.low), 0));
  let plane = depthPlane(triangle.depth, pin1(pin1(weights.x + weights.y) + weights.z));
  let firstDepth = pin1(plane.base + depthChange(plane, weights.yz));
  let depthPerRow = depthChange(plane, vec2f(edges.deltaX.yz * SUBPIXELS));
  let span = Span(pixelIndex(vec2i(top.x, rows.x)), triangle.id, firstDepth, depthPerRow, plane.range, 0, 0);

  var cutOut: CutOut;
  if HAS_CUT_OUTS {
    cutOut = cutOuts[tile.triangle];
  }

  let width = u32(view.size.x);
  var outcomes = vec2u();
  let rowsAbovePicture = max(0, -rows.x);
  var bit = 1u << u32(rowsAbovePicture);
  for (var row = rowsAbovePicture; row <= lastRow - rows.x; row++) {
    let depth = spanDepth(span, row);
    let pixel = vec2i(top.x, rows.x + row);
    if (!HAS_CUT_OUTS || isSolid(cutOut, pixel - anchorOf(triangle))) && keepsSample(vec3f(vec2f(pixel), depth), span.id) {
      let key = depthKey(depth);
      let before = writeDepth(span.firstPixel + u32(row) * width, key, span.id);
      outcomes |= select(vec2u(), vec2u(bit), vec2(key < before, key == before));
    }
    bit += bit;
  }

  if LEAVES_IDS & any(outcomes != vec2u()) {
    let slot = reserve(QUEUE_SPANS, 1);
    if slot < arrayLength(&spans) {
      spans[slot] = Span(span.firstPixel, span.id, firstDepth, depthPerRow, plane.range, outcomes.x, outcomes.y);
    }
  }
}
