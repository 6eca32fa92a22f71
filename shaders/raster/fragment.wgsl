// A sample of a tiny triangle that may have won or tied its pixel, and whose id is still to be written.

const FRAGMENT_TIED = 0x80000000u;

struct Fragment {
  // With FRAGMENT_TIED, if it did not lower the depth.
  pixel: u32,
  key: u32,
  id: u32,
}
