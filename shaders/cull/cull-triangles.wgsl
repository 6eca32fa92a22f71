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

var<storage> screenVertices: array<ScreenVertex>;
var<storage, read_write> tinyTriangles: array<TriangleRef>;
var<storage, read_write> smallTriangles: array<TriangleRef>;
var<storage, read_write> otherTriangles: array<TriangleRef>;

// A thread only notes what becomes of its triangles, so that it can then ask each queue for room just once.
// Each fate has a byte of one word, with a bit for each of the thread's triangles. These are the first one's.
const_assert ITEMS_PER_THREAD <= 8;
const TINY = 0x1u;
const SMALL = 0x100u;
const OTHER = 0x10000u;
const FACING_AWAY = 0x1000000u;

// Of a triangle that needs no clipping. It is 0 if that covers no sample.
fn fateOf(cluster: VisibleCluster, x: vec3i, y: vec3i) -> u32 {
  let area = signedArea(x, y);
  let bounds = pixelBounds(x, y);
  let size = extent(x, y);
  let span = bounds.last - bounds.first;
  let isAway = (area * culledSign(cluster) > 0) | isTurnedSliver(cluster, area, size);
  let missesSamples = (area == 0) | (TEST_SAMPLES & ((span.x | span.y) < 0));
  // A triangle with holes goes the way of the large ones.
  let isSmall = max(size.x, size.y) < select(SMALL_TRIANGLE_PIXELS * SUBPIXELS, 0, (cluster.descriptor & CLUSTER_CUT_OUT) != 0);
  let queue = select(OTHER, select(SMALL, TINY, max(span.x, span.y) < TINY_TRIANGLE_SAMPLES), isSmall);
  return select(select(queue, 0, missesSamples), FACING_AWAY, isAway);
}

fn countOf(fates: u32, fate: u32) -> u32 {
  return countOneBits(fates & (0xffu * fate));
}

fn queueSurvivors(share: Share, fates: u32) {
  var bits = fates & (FACING_AWAY - 1);
  if bits == 0 {
    return;
  }
  let counts = vec3u(countOf(fates, TINY), countOf(fates, SMALL), countOf(fates, OTHER));
  // Each survivor's slot is its queue's base plus its number among all of the thread's.
  let bases = vec3u(
    reserveIfAny(QUEUE_TINY_TRIANGLES, counts.x),
    reserveIfAny(QUEUE_SMALL_TRIANGLES, counts.y) - counts.x,
    reserveIfAny(QUEUE_OTHER_TRIANGLES, counts.z) - counts.x - counts.y,
  );
  let capacities = vec3u(arrayLength(&tinyTriangles), arrayLength(&smallTriangles), arrayLength(&otherTriangles));
  let firstWord = clusterWords(share.cluster).triangles;
  for (var number = 0u; number < ITEMS_PER_THREAD; number++) {
    let bit = firstTrailingBit(bits);
    let triangle = share.first + THREADS_PER_CLUSTER * (bit & 7);
    let survivor = TriangleRef(share.place * MAX_CLUSTER_TRIANGLES + triangle, heap[firstWord + triangle]);
    let slots = bases + number;
    let isStored = (vec3u(bit >> 3) == vec3u(0, 1, 2)) & (slots < capacities);
    if isStored.x {
      tinyTriangles[slots.x] = survivor;
    }
    if isStored.y {
      smallTriangles[slots.y] = survivor;
    }
    if isStored.z {
      otherTriangles[slots.z] = survivor;
    }
    bits &= bits - 1;
    if bits == 0 {
      break;
    }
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
  let firstVertex = share.place * MAX_CLUSTER_VERTICES;
  var triangle = share.first;
  var bit = 1u;
  var fates = 0u;
  var outside = 0u;

  for (var i = 0u; i < ITEMS_PER_THREAD; i++) {
    let at = firstVertex + cornerVertices(heap[firstWord + triangle]);
    let a = &screenVertices[at.x];
    let b = &screenVertices[at.y];
    let c = &screenVertices[at.z];
    let x = vec3i(a.x, b.x, c.x);
    let codedY = vec3u(a.codedY, b.codedY, c.codedY);
    let isOutside = TEST_OUTCODES & ((codedY.x & codedY.y & codedY.z & OUTSIDE_VIEW) != 0);
    let needsClipping = ((codedY.x | codedY.y | codedY.z) & NEEDS_CLIPPING) != 0;
    outside += u32(isOutside);
    fates |= bit * select(select(fateOf(cluster, x, screenY(codedY)), OTHER, needsClipping), 0, isOutside);

    bit += bit;
    triangle += THREADS_PER_CLUSTER;
    if triangle >= count {
      break;
    }
  }

  queueSurvivors(share, fates);
  tally(TALLY_TRIANGLES_TESTED, threadIndex(thread), select(0, count, share.first == 0));
  tally(TALLY_TRIANGLES_OUTSIDE, threadIndex(thread), outside);
  tally(TALLY_TRIANGLES_FACING, threadIndex(thread), countOf(fates, FACING_AWAY));
}
