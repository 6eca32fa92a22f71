// A few threads a cluster: shades each triangle once. That is less work than shading each pixel, where all
// triangles are of one colour throughout and there are far fewer of them than pixels.

#include "../common/batch.wgsl"
#include "../composite/encode.wgsl"
#include "shade.wgsl"

// sRGB, by id.
var<storage, read_write> triangleColors: array<vec3f>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn shadeTriangles(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  if share.isIdle | !isInPage(cluster) {
    return;
  }
  let words = clusterWords(cluster);
  let clipFromObject = objectViews[cluster.slot].clipFromObject;
  for (var triangle = share.first; triangle < triangleCount(cluster); triangle += THREADS_PER_CLUSTER) {
    let corner = loadPosition(words, cornerVertices(page[words.triangles + triangle]).x);
    let towardEye = towardEyeFrom(clipFromObject * vec4f(corner, 1));
    triangleColors[triangleId(cluster.candidate, triangle)] = encoded(shade(vec2f(), towardEye, cluster, triangle, 0).rgb);
  }
}
