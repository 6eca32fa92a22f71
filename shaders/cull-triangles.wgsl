// A few threads a cluster: drops triangles by outcodes, by facing, and for covering no sample.
// Most of a dense mesh ends here, so the rasterizer gets a short list with work for every lane.

#include "shared/consumer.wgsl"
#include "shared/counters.wgsl"
#include "shared/page.wgsl"
#include "shared/screen-vertex.wgsl"
#include "shared/triangle.wgsl"

override TEST_OUTCODES: bool;
override TEST_SAMPLES: bool;

var<storage> visibleClusters: array<VisibleCluster>;
var<storage> screenVertices: array<ScreenVertex>;
var<storage, read_write> survivors: array<TriangleRef>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  let place = index / THREADS_PER_CLUSTER;
  if place >= plan.work[QUEUE_VISIBLE_CLUSTERS].count {
    return;
  }
  let cluster = visibleClusters[plan.partStart + place];
  if !isInPage(cluster) {
    return;
  }
  let firstWord = clusterWords(cluster).triangles;
  let count = triangleCount(cluster);
  let sign = culledSign(cluster);
  let capacity = arrayLength(&survivors);
  var outside = 0u;
  var facing = 0u;
  var noSample = 0u;

  for (var triangle = index % THREADS_PER_CLUSTER; triangle < count; triangle += THREADS_PER_CLUSTER) {
    let corners = page[firstWord + triangle];
    let at = place * MAX_CLUSTER_VERTICES + cornerVertices(corners);
    let x = vec3i(screenVertices[at.x].x, screenVertices[at.y].x, screenVertices[at.z].x);
    let codedY = vec3u(screenVertices[at.x].codedY, screenVertices[at.y].codedY, screenVertices[at.z].codedY);
    let y = screenY(codedY);
    let area = signedArea(x, y);
    let bounds = pixelBounds(x, y);

    let isOutside = TEST_OUTCODES & ((codedY.x & codedY.y & codedY.z & OUTSIDE_VIEW) != 0);
    let isOnScreen = !isOutside & (((codedY.x | codedY.y | codedY.z) & NEEDS_CLIPPING) == 0);
    let isAway = isOnScreen & ((area * sign > 0) | isTurnedSliver(cluster, area, extent(x, y)));
    let missesSamples = isOnScreen & !isAway & ((area == 0) | (TEST_SAMPLES & any(bounds.first > bounds.last)));
    outside += u32(isOutside);
    facing += u32(isAway);
    noSample += u32(missesSamples);

    if !(isOutside | isAway | missesSamples) {
      let slot = reserve(QUEUE_SURVIVORS, 1);
      if slot < capacity {
        survivors[slot] = TriangleRef(place * MAX_CLUSTER_TRIANGLES + triangle, corners);
      }
    }
  }
  tally(TALLY_TRIANGLES_OUTSIDE, index, outside);
  tally(TALLY_TRIANGLES_FACING, index, facing);
  tally(TALLY_TRIANGLES_NO_SAMPLE, index, noSample);
}
