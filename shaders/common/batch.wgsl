// The visible clusters of the batch that is being drawn.

#include "cluster.wgsl"
#include "queues.wgsl"

// The most vertices or triangles that a share holds, so that a word has a bit for each. A loop with a constant bound
// is spared the counter that browsers add to stop endless ones.
const ITEMS_PER_THREAD = 32u;
const_assert max(MAX_CLUSTER_VERTICES, MAX_CLUSTER_TRIANGLES) <= 4 * ITEMS_PER_THREAD;

var<storage> visibleClusters: array<VisibleCluster>;

// In a pass with a few threads a cluster, one of those takes every THREADS_PER_CLUSTER-th item from `first`.
struct Share {
  cluster: VisibleCluster,
  // The cluster's, in the batch.
  place: u32,
  first: u32,
  // Set for the threads that only fill up the last workgroup.
  isIdle: bool,
}

fn clusterAt(place: u32) -> VisibleCluster {
  return visibleClusters[plan.batchStart + place];
}

// Opaque and see-through clusters are culled together, but rasterized in separate sweeps. That is data, and
// no override, so that one pipeline snaps the vertices that both kinds share.
fn isInSweep(cluster: VisibleCluster) -> bool {
  return (plan.sweep & select(SWEEP_OPAQUE, SWEEP_SEE_THROUGH, (cluster.descriptor & CLUSTER_SEE_THROUGH) != 0)) != 0;
}

fn shareOf(thread: Thread) -> Share {
  let index = threadIndex(thread);
  let place = index / THREADS_PER_CLUSTER;
  let isIdle = place >= plan.work[QUEUE_VISIBLE_CLUSTERS].count;
  return Share(clusterAt(select(place, 0, isIdle)), place, index % THREADS_PER_CLUSTER, isIdle);
}
