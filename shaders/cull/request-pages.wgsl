// A thread a candidate: if it is of a baked mesh and too coarse, asks for the page that it was simplified from.
// It goes by the sphere of that whole page, and not by what is hidden or faces away. A page's sphere and error hold
// those of the pages below it, so all that a page depends on is asked for too, whatever was drawn before.

#include "../common/cluster.wgsl"
#include "../common/queues.wgsl"
#include "owner.wgsl"
#include "sphere.wgsl"
#include "tolerance.wgsl"

// Stands for the error of a page whose sphere holds the eye.
const ENDLESS_PIXELS = 1e30;

var<storage> objectViews: array<ObjectView>;
var<storage> clusters: array<Cluster>;
// For each cluster of a baked mesh, the place of its page in `pageRequests`, from 1. Its siblings have 0.
var<storage> clusterLinks: array<u32>;
// The most pixels of error that each page removes, as the bits of a float. Those sort as the floats do.
var<storage, read_write> pageRequests: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn requestPages(thread: Thread) {
  let candidate = threadIndex(thread);
  if candidate >= plan.work[QUEUE_CANDIDATES].count {
    return;
  }
  let owner = ownerOf(candidate);
  let objectView = &objectViews[owner.slot];
  if objectView.isStreamed == 0 {
    return;
  }
  let header = objectView.firstCluster + owner.offset;
  let link = clusterLinks[header];
  let sphere = clusters[header].ownSphere;
  let error = abs(clusters[header].ownError);
  let allowed = allowedError(objectView.tolerance, sphere);
  if link == 0 || error <= allowed || isOutsideView(objectView.clipFromObject, sphere) {
    return;
  }
  let scaled = error * streamedLodError();
  let pixels = select(ENDLESS_PIXELS, quotientOrZero(scaled, allowed), scaled / ENDLESS_PIXELS < allowed);
  // 0 says that nothing asked.
  let bits = max(bitcast<u32>(pixels), 1);
  if bits > atomicLoad(&pageRequests[link - 1]) {
    atomicMax(&pageRequests[link - 1], bits);
  }
}
