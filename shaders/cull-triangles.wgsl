// A few threads a cluster: drops triangles by outcodes, by facing, and for covering no sample.
// Most of a dense mesh ends here. The rest is sorted by size, so that a rasterizer's lanes have like work.

#include "shared/counters.wgsl"
#include "shared/page.wgsl"
#include "shared/part.wgsl"
#include "shared/screen-vertex.wgsl"
#include "shared/triangle.wgsl"

override TEST_OUTCODES: bool;
override TEST_SAMPLES: bool;
// Set if clusters that face away have been kept only for their feature edges.
override TEST_CONES_LATE: bool;

var<storage> screenVertices: array<ScreenVertex>;
var<storage, read_write> tinyTriangles: array<TriangleRef>;
var<storage, read_write> smallTriangles: array<TriangleRef>;
var<storage, read_write> otherTriangles: array<TriangleRef>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  if share.isIdle | !isInPage(cluster) | !isInSweep(cluster) | holdsMarks(cluster) {
    return;
  }
  let firstWord = clusterWords(cluster).triangles;
  let count = select(triangleCount(cluster), 0, TEST_CONES_LATE && (cluster.shape & SHAPE_FACES_AWAY) != 0);
  let sign = culledSign(cluster);
  let capacities = vec3u(arrayLength(&tinyTriangles), arrayLength(&smallTriangles), arrayLength(&otherTriangles));
  // A triangle with holes goes the way of the large ones.
  let smallSize = select(SMALL_TRIANGLE_PIXELS * SUBPIXELS, 0, (cluster.shape & SHAPE_CUT_OUT) != 0);
  var outside = 0u;
  var facing = 0u;
  var noSample = 0u;

  for (var triangle = share.first; triangle < count; triangle += THREADS_PER_CLUSTER) {
    let corners = page[firstWord + triangle];
    let at = share.place * MAX_CLUSTER_VERTICES + cornerVertices(corners);
    let x = vec3i(screenVertices[at.x].x, screenVertices[at.y].x, screenVertices[at.z].x);
    let codedY = vec3u(screenVertices[at.x].codedY, screenVertices[at.y].codedY, screenVertices[at.z].codedY);
    let y = screenY(codedY);
    let area = signedArea(x, y);
    let bounds = pixelBounds(x, y);
    let size = extent(x, y);

    let isOutside = TEST_OUTCODES & ((codedY.x & codedY.y & codedY.z & OUTSIDE_VIEW) != 0);
    let isOnScreen = !isOutside & (((codedY.x | codedY.y | codedY.z) & NEEDS_CLIPPING) == 0);
    let isAway = isOnScreen & ((area * sign > 0) | isTurnedSliver(cluster, area, size));
    let missesSamples = isOnScreen & !isAway & ((area == 0) | (TEST_SAMPLES & any(bounds.first > bounds.last)));
    outside += u32(isOutside);
    facing += u32(isAway);
    noSample += u32(missesSamples);

    if !(isOutside | isAway | missesSamples) {
      let isSmall = isOnScreen & (max(size.x, size.y) < smallSize);
      let isTiny = isSmall & all(bounds.last - bounds.first < vec2i(TINY_TRIANGLE_SAMPLES));
      let queue = select(select(QUEUE_OTHER_TRIANGLES, QUEUE_SMALL_TRIANGLES, isSmall), QUEUE_TINY_TRIANGLES, isTiny);
      let slot = reserve(queue, 1);
      let survivor = TriangleRef(share.place * MAX_CLUSTER_TRIANGLES + triangle, corners);
      if isTiny & (slot < capacities.x) {
        tinyTriangles[slot] = survivor;
      }
      if isSmall & !isTiny & (slot < capacities.y) {
        smallTriangles[slot] = survivor;
      }
      if !isSmall & (slot < capacities.z) {
        otherTriangles[slot] = survivor;
      }
    }
  }
  tally(TALLY_TRIANGLES_OUTSIDE, threadIndex(thread), outside);
  tally(TALLY_TRIANGLES_FACING, threadIndex(thread), facing);
  tally(TALLY_TRIANGLES_NO_SAMPLE, threadIndex(thread), noSample);
}
