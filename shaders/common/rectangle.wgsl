// For passes with a fragment a pixel.

// A rectangle is drawn as a strip of two triangles.
fn cornerPixel(index: u32, start: vec2i, end: vec2i) -> vec2f {
  return vec2f(select(start, end, (vec2u(index) & vec2u(1, 2)) != vec2u()));
}

// The same in clip space.
fn rectangleCorner(index: u32, start: vec2i, end: vec2i, targetSize: vec2i) -> vec4f {
  return vec4f((cornerPixel(index, start, end) / vec2f(targetSize) * 2 - 1) * vec2f(1, -1), 0, 1);
}

// For every fragment function that has no vertex function of its own.
@vertex
fn wholeTarget(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return rectangleCorner(index, vec2i(), vec2i(1), vec2i(1));
}
