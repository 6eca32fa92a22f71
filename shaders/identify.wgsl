// A thread a pixel: turns an id that holds for one frame into the object and triangle that it stands for.

#include "shared/candidates.wgsl"
#include "shared/caps.wgsl"
#include "shared/cluster.wgsl"
#include "shared/identity.wgsl"
#include "shared/queues.wgsl"
#include "shared/visibility.wgsl"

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
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index >= range.count {
    return;
  }
  let id = visibility[range.first + index].id;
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
