// A sample of a tiny triangle that took its pixel from another or tied with it, and whose id is still to be written.

const FRAGMENT_TIED = 0x80000000u;

struct Fragment {
  // With FRAGMENT_TIED, if it did not lower the depth.
  pixel: u32,
  key: u32,
  id: u32,
}
