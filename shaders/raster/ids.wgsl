// The second pass of the 32-bit path. Of the samples that hold a pixel's final depth, only the first to
// arrive lowered it. That winner simply stores its id, over any that an earlier batch left. Those that
// found their depth already there follow in a later dispatch, with an atomic minimum.

#include "atomics-32.wgsl"

// Set for that later dispatch.
override SETTLES_TIES: bool;

fn holdsPixel(pixel: u32, key: u32) -> bool {
  return atomicLoad(&visibility[pixel].key) == key;
}

fn writeId(pixel: u32, id: u32) {
  if SETTLES_TIES {
    atomicMin(&visibility[pixel].id, id);
  } else {
    atomicStore(&visibility[pixel].id, id);
  }
}
