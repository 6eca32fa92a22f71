// The depths of a large triangle in a block. Interchangeable with small-depths.wgsl.
// Each column of a tile has an anchor, its first covered sample, whose depth comes from exact edge values. The
// rows below step from there. So an error has few rows to grow in, and no depth depends on the bins or the crop.
// A vector holds a value for each column of the block.

#include "../common/depth.wgsl"
#include "coverage.wgsl"

var<storage> largeTriangles: array<ScreenTriangle>;

fn triangleAt(index: u32) -> ScreenTriangle {
  return largeTriangles[index];
}

// The top of the tile that the covered samples are in, counted from the block's.
fn tileTop(triangle: ScreenTriangle, corner: vec2i, covered: u32) -> i32 {
  let nextTop = (firstRowOf(triangle) - corner.y) & (TILE_SIZE - 1);
  let rowsBefore = (1u << u32(BLOCK_SIDE * min(nextTop, BLOCK_SIDE))) - 1;
  return nextTop - select(0, TILE_SIZE, (covered & rowsBefore) != 0);
}

// For each column, the first row that is inside an edge. One that does not lead inwards gives a row above the tile.
fn firstRowsInside(value: i32, right: i32, down: i32) -> vec4i {
  return stepsToInside(select(vec4i(TILE_SIZE), value + right * STEPS, down > 0), max(down, 1), -TILE_SIZE);
}

// An edge's values at the anchors, rounded once. As in `wideEdgeValues`, an estimate tells how often they wrapped.
fn weightsAt(rows: vec4i, wide: WideEdgeValues, edges: Edges, edge: u32, zero: u32) -> vec4f {
  let right = -edges.deltaY[edge] * SUBPIXELS;
  let down = edges.deltaX[edge] * SUBPIXELS;
  let low = vec4f(bitcast<vec4i>(u32(wide.low[edge]) + u32(right) * vec4u(STEPS) + u32(down) * vec4u(rows)));
  let estimate = f32(wide.low[edge]) + f32(right) * vec4f(STEPS) + f32(down) * vec4f(rows);
  return pinBy((wide.wraps[edge] + round((estimate - low) * (1 / TWO_TO_THE_32))) * TWO_TO_THE_32 + low, zero);
}

fn blockKeys(triangle: ScreenTriangle, corner: vec2i, covered: u32, zero: u32) -> BlockKeys {
  let edges = edgesOf(triangle);
  var unbiased = edges;
  unbiased.bias = vec3i();
  let wide = wideEdgeValues(unbiased, vec3i(corner.x), vec3i(corner.y));
  // The bias is 0 or 1, so it counts only where narrowing drops nothing.
  let values = narrowed(wide) - select(vec3i(), edges.bias, (wide.low & vec3i(SUBPIXELS - 1)) == vec3i());
  let rows = max(
    max(vec4i(tileTop(triangle, corner, covered)), firstRowsInside(values.x, -edges.deltaY.x, edges.deltaX.x)),
    max(firstRowsInside(values.y, -edges.deltaY.y, edges.deltaX.y), firstRowsInside(values.z, -edges.deltaY.z, edges.deltaX.z)),
  );

  // At a covered sample no edge value is negative, so their sum is the area without cancellation.
  let second = weightsAt(rows, wide, edges, 1, zero);
  let third = weightsAt(rows, wide, edges, 2, zero);
  let areas = pinBy(pinBy(weightsAt(rows, wide, edges, 0, zero) + second, zero) + third, zero);
  let planes = depthPlanes(triangle.depth, areas, zero);
  let anchors = pinBy(planes.base + depthChanges(planes, second, third, zero), zero);
  let down = vec3f(edges.deltaX * SUBPIXELS);
  let perRow = depthChanges(planes, vec4f(down.y), vec4f(down.z), zero);

  let range = keyRange(triangle.depth);
  return array(
    clampedKeys(anchors + pinBy(perRow * vec4f(-rows), zero), range),
    clampedKeys(anchors + pinBy(perRow * vec4f(1 - rows), zero), range),
    clampedKeys(anchors + pinBy(perRow * vec4f(2 - rows), zero), range),
    clampedKeys(anchors + pinBy(perRow * vec4f(3 - rows), zero), range),
  );
}
