// A thread a candidate: tests a cluster of one object by its level of detail, the view volume and its
// normal cone. If the last frame's depth would have hidden it, it is left for cull-occluded to decide.

#include "../common/object.wgsl"
#include "../common/queues.wgsl"
#include "owner.wgsl"
#include "sphere.wgsl"
#include "tolerance.wgsl"
#include "visible-clusters.wgsl"

override USES_LEVELS: bool;
override PREDICTS_OCCLUSION: bool;

var<storage> objectViews: array<ObjectView>;
var<storage> clusters: array<Cluster>;
var<storage, read_write> lateClusters: array<LateCluster>;

// Whether every normal in the cone, at every point in the sphere, faces the culled way.
fn facesAway(cluster: Cluster, eye: vec4f) -> bool {
  let fromEye = cluster.boundingSphere.xyz * eye.w - eye.xyz;
  let sine = sqrt(max(0, 1 - cluster.coneCosine * cluster.coneCosine));
  let leastAlongNormal = dot(fromEye, cluster.coneAxis) * cluster.coneCosine - length(cross(fromEye, cluster.coneAxis)) * sine;
  let rounding = 1e-3 * length(fromEye) + 1e-5 * length(eye.xyz);
  return leastAlongNormal > cluster.boundingSphere.w * abs(eye.w) + rounding;
}

fn isInCut(cluster: Cluster, tolerance: vec4f) -> bool {
  return (cluster.ownError <= allowedError(tolerance, cluster.ownSphere))
    & (cluster.parentError > allowedError(tolerance, cluster.parentSphere));
}

fn footprintOf(box: Projection, samples: vec4f) -> Footprint {
  let last = vec2f(view.size - 1);
  let first = clamp(samples.xy, vec2f(), last);
  let key = select(0, depthKey(box.centre.z - box.reach.z), box.isBounded);
  return Footprint(packPixel(vec2i(first)), packPixel(vec2i(clamp(samples.zw, first, last))), key);
}

// A guess: it only decides which of the two passes takes the cluster.
fn wasOccluded(box: Projection) -> bool {
  let clip = pyramidLayout.previousFromClip * vec4f(box.centre, 1);
  let before = Projection(clip.xyz * quotientOrZero(1, clip.w), box.reach, box.isBounded & (clip.w > 0));
  return isOccluded(footprintOf(before, samplesOf(before)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn cullClusters(thread: Thread) {
  let candidate = threadIndex(thread);
  if candidate >= plan.work[QUEUE_CANDIDATES].count {
    return;
  }
  let owner = ownerOf(candidate);
  let objectView = objectViews[owner.slot];
  let cluster = clusters[objectView.firstCluster + owner.offset];

  if USES_LEVELS && !isInCut(cluster, objectView.tolerance) {
    return;
  }
  if (view.tests & TEST_CLUSTERS) != 0 && isOutsideView(objectView.clipFromObject, cluster.boundingSphere) {
    tally(TALLY_CLUSTERS_OUTSIDE, candidate, 1);
    return;
  }
  let isAway = facesAway(cluster, objectView.eye) & ((view.culledSign != 0) | ((cluster.descriptor & CLUSTER_SINGLE_SIDED) != 0));
  if (view.tests & TEST_CONES) != 0 && isAway {
    tally(TALLY_CLUSTERS_FACING, candidate, 1);
    return;
  }
  let box = projectSphere(objectView.clipFromObject, cluster.boundingSphere);
  let samples = samplesOf(box);
  if (view.tests & TEST_CLUSTER_SAMPLES) != 0 && any(samples.xy > samples.zw) {
    tally(TALLY_CLUSTERS_NO_SAMPLE, candidate, 1);
    return;
  }

  let flagged = cluster.descriptor | objectView.clusterFlags | select(0, CLUSTER_FACES_AWAY, isAway);
  let isSolidified = (view.solidOpacity > 0) & ((flagged & (CLUSTER_SEE_THROUGH | CLUSTER_HOLDS_LINES_AND_POINTS)) == CLUSTER_SEE_THROUGH);
  let descriptor = select(flagged, (flagged ^ CLUSTER_SEE_THROUGH) | CLUSTER_CUT_OUT, isSolidified);
  let visible = VisibleCluster(candidate, owner.slot, cluster.address, descriptor);
  let footprint = footprintOf(box, samples);
  if PREDICTS_OCCLUSION && wasOccluded(box) {
    let place = reserve(QUEUE_LATE_CLUSTERS, 1);
    if place < arrayLength(&lateClusters) {
      lateClusters[place] = LateCluster(visible, footprint);
    }
  } else {
    admit(visible, footprint);
  }
}
