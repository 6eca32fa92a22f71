// The finished visibility buffer, for the passes that read it.

#include "depth.wgsl"

// The id comes first because the 64-bit atomic takes component 1 as its high word.
struct Sample {
  id: u32,
  key: u32,
}

var<storage> visibility: array<Sample>;
