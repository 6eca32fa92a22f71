// A few threads a cluster: shades each triangle once. That is less work than shading each pixel, where all
// triangles are of one colour throughout and there are fewer of them than pixels.

#include "../common/batch.wgsl"
#include "../composite/encode.wgsl"
#include "shade.wgsl"

// Many times as far as snapping moves a corner.
const SLACK_PIXELS = 1.0 / 16;

// sRGB, by id. Negative for a triangle that is grazed.
var<storage, read_write> triangleColors: array<vec3f>;

fn taxicabLength(vector: vec3f) -> f32 {
  return dot(abs(vector), vec3f(1));
}

// Directions to the eye are linear in a point's coordinates, so what holds at the corners holds between them.
fn isGrazed(facet: Facet, towardEye: mat4x3f, slack: vec4f) -> bool {
  let face = cross(facet.edges[0], facet.edges[1]);
  let corners = mat3x4f(vec4f(facet.positions[0], 1), vec4f(facet.positions[1], 1), vec4f(facet.positions[2], 1));
  let rays = towardEye * corners;
  let rounding = 1e-5 * vec3f(taxicabLength(rays[0]), taxicabLength(rays[1]), taxicabLength(rays[2]));
  let margins = taxicabLength(face) * (abs(slack * corners) + rounding);
  let sides = face * rays;
  return !(all(sides >= margins) | all(sides <= -margins));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn shadeTriangles(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  if share.isIdle | !isInHeap(cluster) | (share.first >= triangleCount(cluster)) {
    return;
  }
  let clipFromObject = objectViews[cluster.slot].clipFromObject;
  let towardEye = mat4x3f(
    towardEyeFrom(clipFromObject[0]),
    towardEyeFrom(clipFromObject[1]),
    towardEyeFrom(clipFromObject[2]),
    towardEyeFrom(clipFromObject[3]),
  );
  let slackInNdc = SLACK_PIXELS * SUBPIXELS / view.subpixelsPerNdc;
  let turn = taxicabLength(towardEyeFrom(vec4f(slackInNdc.x, 0, 0, 0))) + taxicabLength(towardEyeFrom(vec4f(0, slackInNdc.y, 0, 0)));
  let slack = turn * transpose(clipFromObject)[3];

  var triangle = share.first;
  for (var i = 0u; i < ITEMS_PER_THREAD; i++) {
    let facet = facetOf(cluster, triangle);
    let color = encoded(shade(vec2f(), towardEyeFrom(clipFromObject * vec4f(facet.positions[0], 1)), cluster, facet, 0).rgb);
    triangleColors[triangleId(cluster.candidate, triangle)] = select(color, vec3f(-1), NOTES_GRAZED && isGrazed(facet, towardEye, slack));
    triangle += THREADS_PER_CLUSTER;
    if triangle >= triangleCount(cluster) {
      break;
    }
  }
}
