// Gathers a triangle's corners from the transformed vertices.

#include "../common/batch.wgsl"
#include "../common/screen-vertex.wgsl"
#include "slope-bias.wgsl"

var<storage> screenVertices: array<ScreenVertices>;

struct ReadyTriangle {
  triangle: ScreenTriangle,
  // Twice the area.
  area: f32,
  // If so, the rest means nothing.
  needsClipping: bool,
}

fn setUp(source: TriangleRef) -> ReadyTriangle {
  let place = source.place >> TRIANGLE_BITS;
  let vertices = &screenVertices[place];
  let at = cornerVertices(source.corners);
  let a = vertices[at.x];
  let b = vertices[at.y];
  let c = vertices[at.z];
  let id = triangleId(visibleClusters[plan.batchStart + place].candidate, source.place);
  let x = vec3i(a.x, b.x, c.x);
  let y = screenY(vec3u(a.codedY, b.codedY, c.codedY));
  let area = signedArea(x, y);
  let triangle = clockwise(ScreenTriangle(x, id, y, vec3f(a.depth, b.depth, c.depth)), area);
  return ReadyTriangle(withSlopeBias(triangle), abs(area), ((a.codedY | b.codedY | c.codedY) & NEEDS_CLIPPING) != 0);
}
