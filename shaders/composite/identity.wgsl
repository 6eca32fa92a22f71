// What a pixel shows, in terms that outlast the frame.

struct Identity {
  object: u32,
  // The cluster's place among all stored clusters, then TRIANGLE_BITS of the triangle's place in it.
  // EMPTY for a cap.
  triangle: u32,
}
