// A thread a pixel: puts the cap that covers it into the visibility buffer, unless something is nearer.
// Linked with the sample tests.

#include "../common/depth.wgsl"
#include "../common/queues.wgsl"
#include "cap.wgsl"

// Both hold pairs of id and key.
var<storage> capCoverage: array<vec2u>;
var<storage, read_write> visibility: array<vec2u>;

fn depthOn(plane: vec4f, pixel: vec2i) -> f32 {
  return -dot(plane.xyw, vec3f(ndcFromPixel(vec2f(pixel)), 1)) / plane.z;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn mergeCaps(thread: Thread) {
  let index = threadIndex(thread);
  let pixel = vec2i(i32(index) % view.size.x, i32(index) / view.size.x);
  if pixel.y >= view.size.y || capCoverage[index].x == EMPTY {
    return;
  }
  let number = EMPTY - 1 - capCoverage[index].x;
  let knife = caps[number].knife;
  let depth = depthOn(sections.knives[knife], pixel);
  // A cap also wins over what the clip planes keep only by their slack.
  var slack: vec4f;
  if knife < view.clipPlaneCount {
    slack = view.clipPlanes[knife];
  } else {
    slack = view.cutaway[knife - view.clipPlaneCount];
  }
  if depthKey(min(depth, 2 * depthOn(slack, pixel) - depth)) <= visibility[index].y && keepsSample(vec3f(vec2f(pixel), depth), FIRST_CAP_ID + number) {
    visibility[index] = vec2u(FIRST_CAP_ID + number, depthKey(depth));
  }
}
