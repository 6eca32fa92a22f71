// The depths of a small triangle in a block, each from its own edge values. Interchangeable with large-depths.wgsl.

#include "../common/depth.wgsl"
#include "bins.wgsl"
#include "small-triangle.wgsl"

var<storage> compactTriangles: array<CompactTriangle>;

fn triangleAt(index: u32) -> ScreenTriangle {
  return expand(compactTriangles[index]);
}

// `second` and `third` are the values of the edges opposite those corners.
fn rowKeys(plane: DepthPlanes, second: vec4i, third: vec4i, range: vec2i, zero: u32) -> vec4i {
  return clampedKeys(plane.base + depthChanges(plane, vec4f(second), vec4f(third), zero), range);
}

fn blockKeys(triangle: ScreenTriangle, corner: vec2i, covered: u32, zero: u32) -> BlockKeys {
  var edges = edgesOf(triangle);
  edges.bias = vec3i();
  let values = edgeValues(edges, vec3i(corner.x), vec3i(corner.y));
  let plane = depthPlanes(triangle.depth, vec4f(f32(values.x + values.y + values.z)), zero);
  let range = keyRange(triangle.depth);
  let second = values.y - edges.deltaY.y * SUBPIXELS * STEPS;
  let third = values.z - edges.deltaY.z * SUBPIXELS * STEPS;
  let down = edges.deltaX * SUBPIXELS;
  return array(
    rowKeys(plane, second, third, range, zero),
    rowKeys(plane, second + down.y, third + down.z, range, zero),
    rowKeys(plane, second + 2 * down.y, third + 2 * down.z, range, zero),
    rowKeys(plane, second + 3 * down.y, third + 3 * down.z, range, zero),
  );
}
