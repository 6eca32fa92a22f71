// For passes with a fragment a pixel.

// The clip position of a corner of a rectangle, which is drawn as a strip of two triangles.
fn rectangleCorner(index: u32, start: vec2i, end: vec2i, targetSize: vec2i) -> vec4f {
  let place = select(start, end, (vec2u(index) & vec2u(1, 2)) != vec2u());
  return vec4f((vec2f(place) / vec2f(targetSize) * 2 - 1) * vec2f(1, -1), 0, 1);
}
