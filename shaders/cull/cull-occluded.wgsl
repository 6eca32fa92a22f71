// A thread a late cluster: tests it against the depth of what this frame has drawn so far.
// The two passes are Haar and Aaltonen's, "GPU-Driven Rendering Pipelines" (2015).

#include "../common/queues.wgsl"
#include "visible-clusters.wgsl"

var<storage> lateClusters: array<LateCluster>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn cullOccluded(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_LATE_CLUSTERS].count {
    return;
  }
  let late = lateClusters[index];
  if isOccluded(late.footprint) {
    tally(TALLY_CLUSTERS_OCCLUDED, index, 1);
  } else {
    admit(late.cluster, late.footprint);
  }
}
