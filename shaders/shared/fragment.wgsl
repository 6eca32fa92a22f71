// A sample of a small triangle that won or tied its pixel, and whose id is still to be written.

struct Fragment {
  pixel: u32,
  key: u32,
  id: u32,
}
