// For passes that have a thread for each candidate.

#include "../common/object.wgsl"

var<storage> candidateSums: array<u32>;

struct Owner {
  slot: u32,
  // The candidate's place among that object's.
  offset: u32,
}

// Descends the Fenwick tree that cull-objects built.
fn ownerOf(candidate: u32) -> Owner {
  var owner = Owner(0, candidate);
  for (var step = 1u << firstLeadingBit(view.objectSlots); step > 0; step >>= 1) {
    let node = owner.slot + step;
    if node <= view.objectSlots {
      let sum = candidateSums[node - 1];
      if sum <= owner.offset {
        owner = Owner(node, owner.offset - sum);
      }
    }
  }
  return owner;
}
