// For passes that may meet a cap's id.

#include "cap.wgsl"

var<storage> caps: array<Cap>;

// Also true of EMPTY.
fn isCap(id: u32) -> bool {
  return id >= FIRST_CAP_ID;
}
