// The rasterizer asks this before each atomic. Another module may be linked in its place to reject
// samples; this one compiles to nothing.

fn keepsSample(pixel: vec2i, key: u32, id: u32) -> bool {
  return true;
}
