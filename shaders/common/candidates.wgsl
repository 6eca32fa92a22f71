// For passes that need to know which of its mesh's clusters a candidate is.

#include "object.wgsl"

var<storage> objectViews: array<ObjectView>;
// The Fenwick tree that cull-objects built.
var<storage> candidateSums: array<u32>;

// Its place among all stored clusters.
fn storedCluster(candidate: u32, slot: u32) -> u32 {
  var offset = candidate;
  for (var node = slot; node > 0; node &= node - 1) {
    offset -= candidateSums[node - 1];
  }
  return objectViews[slot].firstCluster + offset;
}
