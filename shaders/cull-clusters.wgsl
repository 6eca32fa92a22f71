// A thread a candidate: tests a cluster of one object against the view volume and its normal cone.

#include "shared/cluster.wgsl"
#include "shared/consumer.wgsl"
#include "shared/counters.wgsl"
#include "shared/object.wgsl"
#include "shared/view-volume.wgsl"

var<storage> objects: array<Object>;
var<storage> objectViews: array<ObjectView>;
var<storage> candidateSums: array<u32>;
var<storage> clusters: array<Cluster>;
// For each candidate that passes, its place among the visible clusters.
var<storage, read_write> candidates: array<u32>;
var<storage, read_write> visibleClusters: array<VisibleCluster>;

struct Owner {
  slot: u32,
  // The candidate's place among that object's.
  offset: u32,
}

// Descends the Fenwick tree that cull-objects built.
fn ownerOf(candidate: u32) -> Owner {
  var owner = Owner(0, candidate);
  for (var step = 1u << firstLeadingBit(frame.objectCount); step > 0; step >>= 1) {
    let node = owner.slot + step;
    if node <= frame.objectCount {
      let sum = candidateSums[node - 1];
      if sum <= owner.offset {
        owner = Owner(node, owner.offset - sum);
      }
    }
  }
  return owner;
}

// Whether every normal in the cone, at every point in the sphere, faces the culled way.
fn facesAway(cluster: Cluster, eye: vec4f) -> bool {
  let fromEye = cluster.boundingSphere.xyz * eye.w - eye.xyz;
  let sine = sqrt(max(0, 1 - cluster.coneCosine * cluster.coneCosine));
  let leastAlongNormal = dot(fromEye, cluster.coneAxis) * cluster.coneCosine - length(cross(fromEye, cluster.coneAxis)) * sine;
  let rounding = 1e-3 * length(fromEye) + 1e-5 * length(eye.xyz);
  return leastAlongNormal > cluster.boundingSphere.w * abs(eye.w) + rounding;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let candidate = threadIndex(thread);
  if candidate >= plan.work[QUEUE_CANDIDATES].count {
    return;
  }
  let owner = ownerOf(candidate);
  let view = objectViews[owner.slot];
  let cluster = clusters[objects[owner.slot].firstCluster + owner.offset];

  if (frame.tests & TEST_CLUSTERS) != 0 && isOutsideView(view.clipFromObject, cluster.boundingSphere) {
    tally(TALLY_CLUSTERS_OUTSIDE, candidate, 1);
    return;
  }
  let isAway = facesAway(cluster, view.eye);
  if (frame.tests & TEST_CONES) != 0 && isAway {
    tally(TALLY_CLUSTERS_FACING, candidate, 1);
    return;
  }

  let isMirrored = (objects[owner.slot].flags & OBJECT_MIRRORED) != 0;
  let shape = cluster.shape | select(0, SHAPE_MIRRORED, isMirrored) | select(0, SHAPE_FACES_AWAY, isAway);
  let place = reserve(QUEUE_VISIBLE_CLUSTERS, 1);
  if place < arrayLength(&visibleClusters) {
    visibleClusters[place] = VisibleCluster(candidate, owner.slot, cluster.address, shape);
    candidates[candidate] = place;
  }
}
