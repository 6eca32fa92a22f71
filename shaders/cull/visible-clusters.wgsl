// For the passes that decide which clusters are drawn.

#include "../common/cluster.wgsl"
#include "../common/depth.wgsl"
#include "../common/queues.wgsl"
#include "pyramid.wgsl"

// The samples that a cluster may touch, and the nearest key that it may give them.
struct Footprint {
  first: u32,
  last: u32,
  key: u32,
}

// A cluster that the last frame's depth would have hidden.
struct LateCluster {
  cluster: VisibleCluster,
  footprint: Footprint,
}

var<storage> pyramid: array<u32>;
// For each candidate that is drawn, its place among the visible clusters.
var<storage, read_write> candidates: array<u32>;
var<storage, read_write> visibleClusters: array<VisibleCluster>;

// Only if strictly behind: a cluster that might tie is drawn, so that ids decide as they would without this.
fn isOccluded(footprint: Footprint) -> bool {
  let first = vec2u(unpackPixel(footprint.first));
  let last = vec2u(unpackPixel(footprint.last));
  // The finest level at which the footprint lies within four texels each way.
  let span = max(max(last.x - first.x, last.y - first.y), 1);
  let level = firstLeadingBit(((span - 1) / 3) | 1) + 1;
  let low = first >> vec2u(level);
  let high = last >> vec2u(level);
  let columns = min(low.x + vec4u(0, 1, 2, 3), vec4u(high.x));
  let place = pyramidLayout.levels[level].zw;

  var farthest = 0u;
  for (var row = low.y; row <= high.y; row++) {
    let at = place.x + row * place.y + columns;
    farthest = max(farthest, max(max(pyramid[at.x], pyramid[at.y]), max(pyramid[at.z], pyramid[at.w])));
  }
  return footprint.key > farthest;
}

fn admit(cluster: VisibleCluster, footprint: Footprint) {
  noteCovered(unpackPixel(footprint.first), unpackPixel(footprint.last));
  let place = reserve(QUEUE_VISIBLE_CLUSTERS, 1);
  if place < arrayLength(&visibleClusters) {
    visibleClusters[place] = cluster;
    candidates[cluster.candidate] = place;
  }
}
