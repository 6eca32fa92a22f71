// A thread a doubtful cluster: tests it against the depth of what this frame has drawn so far.
// The two passes are Haar and Aaltonen's, "GPU-Driven Rendering Pipelines" (2015).

#include "common/consumer.wgsl"
#include "common/visible-clusters.wgsl"

var<storage> doubtfulClusters: array<DoubtfulCluster>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_DOUBTFUL_CLUSTERS].count {
    return;
  }
  let doubtful = doubtfulClusters[index];
  if isOccluded(doubtful.footprint) {
    tally(TALLY_CLUSTERS_OCCLUDED, index, 1);
  } else {
    admit(doubtful.cluster, doubtful.footprint);
  }
}
