// Opaque and see-through clusters are culled together, but rasterized in separate sweeps.

#include "cluster.wgsl"

override TAKES_OPAQUE: bool;
override TAKES_SEE_THROUGH: bool;

fn isInSweep(cluster: VisibleCluster) -> bool {
  return select(TAKES_OPAQUE, TAKES_SEE_THROUGH, (cluster.shape & SHAPE_SEE_THROUGH) != 0);
}
