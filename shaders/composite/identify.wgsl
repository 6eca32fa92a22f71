// A thread a pixel: turns an id that holds for one drawing into the object and triangle that it stands for.

#include "../common/candidates.wgsl"
#include "../common/cluster.wgsl"
#include "../common/queues.wgsl"
#include "../common/visibility.wgsl"
#include "../overlay/cap.wgsl"
#include "identity.wgsl"

// Set to take the covered rectangle, and not the range, and to write each pixel in its own place.
override TAKES_COVERED: bool;

struct PixelRange {
  first: u32,
  count: u32,
}

var<uniform> range: PixelRange;
var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> objects: array<Object>;
var<storage, read_write> identities: array<Identity>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn identify(thread: Thread) {
  var index = threadIndex(thread);
  if index >= select(range.count, plan.coveredPixels.count, TAKES_COVERED) {
    return;
  }
  if TAKES_COVERED {
    let width = plan.covered.z - plan.covered.x;
    index = pixelIndex(plan.covered.xy + vec2i(i32(index) % width, i32(index) / width));
  }
  let id = visibility[select(range.first, 0, TAKES_COVERED) + index].id;
  var identity = Identity(EMPTY, EMPTY);
  if !isCap(id) {
    let candidate = id >> TRIANGLE_BITS;
    let slot = visibleClusters[candidates[candidate]].slot;
    identity = Identity(objects[slot].id, triangleId(storedCluster(candidate, slot), id));
  } else if id != EMPTY {
    identity.object = caps[id - FIRST_CAP_ID].objectId;
  }
  identities[index] = identity;
}
