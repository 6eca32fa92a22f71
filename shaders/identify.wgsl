// A thread a pixel: turns an id that holds for one frame into the object and triangle that it stands for.

#include "shared/cluster.wgsl"
#include "shared/identity.wgsl"
#include "shared/object.wgsl"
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
var<storage> objectViews: array<ObjectView>;
var<storage> candidateSums: array<u32>;
var<storage, read_write> identities: array<Identity>;

fn firstCandidate(slot: u32) -> u32 {
  var sum = 0u;
  for (var node = slot; node > 0; node &= node - 1) {
    sum += candidateSums[node - 1];
  }
  return sum;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index >= range.count {
    return;
  }
  let id = visibility[range.first + index].id;
  var identity = Identity(EMPTY, EMPTY);
  if id != EMPTY {
    let candidate = id >> TRIANGLE_BITS;
    let slot = visibleClusters[candidates[candidate]].slot;
    let cluster = objectViews[slot].firstCluster + candidate - firstCandidate(slot);
    identity = Identity(objects[slot].id, triangleId(cluster, id));
  }
  identities[index] = identity;
}
