// A few threads a cluster: drops triangles by outcodes, by facing, and for covering no sample.
// Most of a dense mesh ends here. The rest is sorted by size, so that a rasterizer's lanes have like work.

#include "../common/batch.wgsl"
#include "../common/heap.wgsl"
#include "../common/queues.wgsl"
#include "../common/screen-vertex.wgsl"
#include "../raster/triangle.wgsl"

override TEST_OUTCODES: bool;
override TEST_SAMPLES: bool;
// Set if clusters that face away have been kept only for their feature edges.
override TEST_CONES_LATE: bool;

var<storage> screenVertices: array<ScreenVertices>;
var<storage, read_write> tinyTriangles: array<TriangleRef>;
var<storage, read_write> smallTriangles: array<TriangleRef>;
var<storage, read_write> otherTriangles: array<TriangleRef>;

// A thread only notes what becomes of its triangles, with a bit for each, so that it can then ask each queue for room just once.
struct Fates {
  kept: u32,
  // Of those that are kept.
  tiny: u32,
  small: u32,
  outside: u32,
  facingAway: u32,
}

// The triangle that the lowest of these bits stands for.
fn survivorOf(share: Share, bits: u32) -> TriangleRef {
  let triangle = share.first + THREADS_PER_CLUSTER * lowestBitOf(bits);
  return TriangleRef(share.place * MAX_CLUSTER_TRIANGLES + triangle, heap[clusterWords(share.cluster).triangles + triangle]);
}

// The first of the slots that they get, and the end of those that the queue has room for.
fn slotsFor(bits: u32, queue: u32, capacity: u32) -> vec2u {
  let count = countOneBits(bits);
  let first = reserveIfAny(queue, count);
  return vec2u(first, min(first + count, capacity));
}

fn queueSurvivors(share: Share, fates: Fates) {
  var left = fates.kept & fates.tiny;
  var slots = slotsFor(left, QUEUE_TINY_TRIANGLES, arrayLength(&tinyTriangles));
  for (var slot = slots.x; slot < slots.y; slot++) {
    tinyTriangles[slot] = survivorOf(share, left);
    left &= left - 1;
  }
  left = fates.kept & fates.small & ~fates.tiny;
  slots = slotsFor(left, QUEUE_SMALL_TRIANGLES, arrayLength(&smallTriangles));
  for (var slot = slots.x; slot < slots.y; slot++) {
    smallTriangles[slot] = survivorOf(share, left);
    left &= left - 1;
  }
  left = fates.kept & ~fates.small;
  slots = slotsFor(left, QUEUE_OTHER_TRIANGLES, arrayLength(&otherTriangles));
  for (var slot = slots.x; slot < slots.y; slot++) {
    otherTriangles[slot] = survivorOf(share, left);
    left &= left - 1;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn cullTriangles(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  let count = select(triangleCount(cluster), 0, TEST_CONES_LATE && (cluster.descriptor & CLUSTER_FACES_AWAY) != 0);
  if share.isIdle | !isInHeap(cluster) | !isInSweep(cluster) | holdsLinesAndPoints(cluster) | (share.first >= count) {
    return;
  }
  let firstWord = clusterWords(cluster).triangles;
  let vertices = &screenVertices[share.place];
  let sign = culledSign(cluster);
  let lastSample = (view.size - 1) * SUBPIXELS;
  // A triangle with holes goes the way of the large ones.
  let smallExtent = select(SMALL_TRIANGLE_PIXELS * SUBPIXELS, 0, (cluster.descriptor & CLUSTER_CUT_OUT) != 0);
  var triangle = share.first;
  var bit = 1u;
  var fates: Fates;

  for (var i = 0u; i < ITEMS_PER_THREAD; i++) {
    let at = cornerVertices(heap[firstWord + triangle]);
    let a = &vertices[at.x];
    let b = &vertices[at.y];
    let c = &vertices[at.z];
    let x = vec3i(a.x, b.x, c.x);
    let codedY = vec3u(a.codedY, b.codedY, c.codedY);
    let y = screenY(codedY);
    let isOutside = TEST_OUTCODES & ((codedY.x & codedY.y & codedY.z & OUTSIDE_VIEW) != 0);
    let isOnScreen = ((codedY.x | codedY.y | codedY.z) & NEEDS_CLIPPING) == 0;

    let area = signedArea(x, y);
    let low = vec2i(least(x), least(y));
    let high = vec2i(greatest(x), greatest(y));
    let size = high - low;
    // From the first sample in the bounds to the last, in subpixels.
    let span = min(high & vec2i(-SUBPIXELS), lastSample) - max((low + (SUBPIXELS - 1)) & vec2i(-SUBPIXELS), vec2i());
    let isAway = (area * sign > 0) | isTurnedSliver(cluster, area, size);
    let missesSamples = (area == 0) | (TEST_SAMPLES & ((span.x | span.y) < 0));

    fates.outside |= select(0, bit, isOutside);
    fates.facingAway |= select(0, bit, isOnScreen & isAway);
    fates.kept |= select(bit, 0, isOnScreen & missesSamples);
    fates.small |= select(0, bit, isOnScreen & (max(size.x, size.y) < smallExtent));
    fates.tiny |= select(0, bit, max(span.x, span.y) < TINY_TRIANGLE_SAMPLES * SUBPIXELS);

    bit += bit;
    triangle += THREADS_PER_CLUSTER;
    if triangle >= count {
      break;
    }
  }
  fates.facingAway &= ~fates.outside;
  fates.kept &= ~(fates.outside | fates.facingAway);
  fates.tiny &= fates.small;

  queueSurvivors(share, fates);
  tally(TALLY_TRIANGLES_TESTED, threadIndex(thread), select(0, count, share.first == 0));
  tally(TALLY_TRIANGLES_OUTSIDE, threadIndex(thread), countOneBits(fates.outside));
  tally(TALLY_TRIANGLES_FACING, threadIndex(thread), countOneBits(fates.facingAway));
}
