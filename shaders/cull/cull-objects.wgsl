// A thread an object: tests it against the view volume, and offers as candidates those of its clusters
// that its distance may call for.

#include "../common/cluster.wgsl"
#include "../common/object.wgsl"
#include "../common/queues.wgsl"
#include "sphere.wgsl"
#include "tolerance.wgsl"

override USES_LEVELS: bool;
override THINS_LINES_AND_POINTS: bool;
override HAS_STREAMED: bool;

const NO_SLOT = 0xffffffffu;

var<storage> leaves: array<u32>;
// The slots of all objects, leaf by leaf.
var<storage> leafSlots: array<u32>;
var<storage> objects: array<Object>;
var<storage, read_write> objectViews: array<ObjectView>;
var<storage> meshes: array<Mesh>;
var<storage> clusters: array<Cluster>;
// A Fenwick tree of candidate counts by slot. It numbers the candidates in the order in which their
// objects were added, whatever order the threads run in; that number decides ties in depth.
var<storage, read_write> candidateSums: array<atomic<u32>>;

// There is a thread for each object of the leaves in view.
fn slotOf(thread: Thread) -> u32 {
  let index = threadIndex(thread);
  if index / NODE_CHILDREN >= plan.work[QUEUE_LEAVES].count {
    return NO_SLOT;
  }
  let place = leaves[index / NODE_CHILDREN] * NODE_CHILDREN + index % NODE_CHILDREN;
  if place >= view.objectSlots {
    return NO_SLOT;
  }
  let slot = leafSlots[place];
  let flags = objects[slot].flags;
  return select(NO_SLOT, slot, ((flags & OBJECT_DRAWN) != 0) & ((flags >> OBJECT_LAYER_SHIFT) == view.layer));
}

// The most pixels that a unit step moves a point at this ndc, times the point's w: the greater singular
// value of the projection's Jacobian.
fn stretchAt(rows: mat4x4f, ndc: vec2f) -> f32 {
  let x = (rows[0].xyz - ndc.x * rows[3].xyz) * (view.subpixelsPerNdc.x / SUBPIXELS);
  let y = (rows[1].xyz - ndc.y * rows[3].xyz) * (view.subpixelsPerNdc.y / SUBPIXELS);
  let squares = vec2f(dot(x, x), dot(y, y));
  return sqrt((squares.x + squares.y) / 2 + length(vec2f((squares.x - squares.y) / 2, dot(x, y))));
}

// The stretch is convex in ndc, so it is greatest at a corner of the object's place in the picture.
fn toleranceOf(matrix: mat4x4f, sphere: vec4f, lodError: f32) -> vec4f {
  let rows = transpose(matrix);
  let box = projectSphere(matrix, sphere);
  let low = select(vec2f(-1), clamp(box.centre.xy - box.reach.xy, vec2f(-1), vec2f(1)), box.isBounded);
  let high = select(vec2f(1), clamp(box.centre.xy + box.reach.xy, vec2f(-1), vec2f(1)), box.isBounded);
  let stretch = max(
    max(stretchAt(rows, low), stretchAt(rows, high)),
    max(stretchAt(rows, vec2f(low.x, high.y)), stretchAt(rows, vec2f(high.x, low.y))),
  );
  return rows[3] * quotientOrZero(lodError, stretch);
}

// How many of `count` clusters, by descending parent error, have a parent too coarse for the given error. No others
// can be in the cut.
fn clustersNeeded(first: u32, direction: i32, count: u32, allowed: f32) -> u32 {
  var range = vec2u(0, count);
  while range.x < range.y {
    let middle = (range.x + range.y) / 2;
    let isNeeded = clusters[i32(first) + direction * i32(middle)].parentError > allowed;
    range = select(vec2u(range.x, middle), vec2u(middle + 1, range.y), isNeeded);
  }
  return range.x;
}

fn offerCandidates(slot: u32, count: u32) {
  // Should the total wrap, it is left far above any capacity.
  if reserve(QUEUE_CANDIDATES, count) > 0x80000000u {
    atomicSub(&counters.lengths[QUEUE_CANDIDATES], count);
  }
  for (var node = slot + 1; node <= view.objectSlots; node += node & (0 - node)) {
    atomicAdd(&candidateSums[node - 1], count);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn cullObjects(thread: Thread) {
  let slot = slotOf(thread);
  if slot == NO_SLOT {
    return;
  }
  let object = objects[slot];
  let mesh = meshes[object.mesh];
  let matrix = clipFromObject(object);
  if (view.tests & TEST_OBJECTS) != 0 && isOutsideView(matrix, mesh.boundingSphere) {
    return;
  }
  tally(TALLY_OBJECTS_IN_VIEW, threadIndex(thread), 1);

  var offered = mesh.exactClusters;
  var tolerance = vec4f();
  let isStreamed = HAS_STREAMED && mesh.isStreamed != 0;
  let thinsAll = THINS_LINES_AND_POINTS || isStreamed;
  let isExact = (object.flags & OBJECT_ALWAYS_EXACT) != 0;
  let levels = select(vec3u(mesh.levelClusters, 0), mesh.allLevelClusters, thinsAll);
  if isStreamed || (USES_LEVELS && levels.y > 0 && !isExact) {
    let sphere = select(mesh.levelsSphere, mesh.allLevelsSphere, thinsAll);
    if !isExact {
      tolerance = toleranceOf(matrix, sphere, select(view.lodError, streamedLodError(), isStreamed));
    }
    let allowed = 0.999 * allowedError(tolerance, sphere);
    let coarsest = levels.x + levels.z;
    offered = vec2u(coarsest, clustersNeeded(coarsest, 1, levels.y - levels.z, allowed));
    if thinsAll {
      let before = clustersNeeded(coarsest - 1, -1, levels.z, allowed);
      offered = vec2u(offered.x - before, offered.y + before);
    }
  }

  let isMirrored = (object.flags & OBJECT_MIRRORED) != 0;
  let sign = select(view.singleSidedSign, -view.singleSidedSign, isMirrored);
  let eye = select(sign * eyeInObject(matrix), vec4f(), (object.flags & OBJECT_FLATTENED) != 0);
  let clusterFlags = select(0, CLUSTER_MIRRORED, isMirrored) | select(0, CLUSTER_SEE_THROUGH, object.opacity < 1)
    | select(0, CLUSTER_HIGHLIGHTED, (object.flags & OBJECT_HIGHLIGHTED) != 0);
  objectViews[slot] = ObjectView(matrix, eye, tolerance, offered.x, clusterFlags, mesh.isStreamed);
  offerCandidates(slot, offered.y);
}

// A thread an object: lets the view's camera see what another camera's culling has left.

@compute @workgroup_size(WORKGROUP_SIZE)
fn changeCamera(thread: Thread) {
  let slot = slotOf(thread);
  if slot != NO_SLOT {
    objectViews[slot].clipFromObject = clipFromObject(objects[slot]);
    noteCovered(vec2i(), view.size - 1);
  }
}
