// A few threads a cluster: takes each vertex to clip space, classifies it, and snaps it to the screen.

#include "../common/batch.wgsl"
#include "../common/object.wgsl"
#include "../common/heap.wgsl"
#include "../common/screen-vertex.wgsl"
#include "../common/view.wgsl"

var<storage> objectViews: array<ObjectView>;
var<storage, read_write> screenVertices: array<ScreenVertices>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn transformVertices(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  let count = vertexCount(cluster);
  if share.isIdle | !isInHeap(cluster) | !isInSweep(cluster) | (share.first >= count) {
    return;
  }
  let words = clusterWords(cluster);
  let clipFromObject = objectViews[cluster.slot].clipFromObject;
  let nearPlane = view.viewPlanes[NEAR_PLANE];
  let farPlane = view.viewPlanes[FAR_PLANE];
  let viewMin = view.viewMin;
  let viewMax = view.viewMax;
  let guardBand = view.guardBand;
  let onScreen = &screenVertices[share.place];

  var vertex = share.first;
  for (var i = 0u; i < ITEMS_PER_THREAD; i++) {
    let clip = clipFromObject * vec4f(loadPosition(words, vertex), 1);
    let low = select(vec2u(), vec2u(OUTSIDE_LEFT, OUTSIDE_BOTTOM), clip.xy < viewMin * clip.w);
    let high = select(vec2u(), vec2u(OUTSIDE_RIGHT, OUTSIDE_TOP), clip.xy > viewMax * clip.w);
    let outcodes = low.x | low.y | high.x | high.y
      | select(0, OUTSIDE_NEAR, dot(nearPlane, clip) < 0)
      | select(0, OUTSIDE_FAR, dot(farPlane, clip) < 0)
      // Also catches w <= 0.
      | select(OUTSIDE_GUARD_BAND, 0, all(abs(clip.xy) < guardBand * clip.w));

    let ndc = clip.xyz * (1 / clip.w);
    let screen = screenFromNdc(ndc.xy);
    let codedY = outcodes | (u32(screen.y + Y_BIAS) & Y_MASK);
    onScreen[vertex] = ScreenVertex(screen.x, codedY, ndc.z);

    vertex += THREADS_PER_CLUSTER;
    if vertex >= count {
      break;
    }
  }
}
