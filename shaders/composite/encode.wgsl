// The last step of shading: from linear colour to what a canvas shows.

// Within 0.1 of a byte's step, and cheaper than a power. The coefficients are a minimax fit.
fn srgbFromLinear(linear: vec3f) -> vec3f {
  let root = sqrt(linear);
  let curve = 0.83375501 * root + 0.29810646 * sqrt(root) - 0.05531755 * linear - 0.07690321;
  return select(curve, 12.92 * linear, linear < vec3f(0.0031308));
}

fn encoded(linear: vec3f) -> vec3f {
  return srgbFromLinear(min(linear, vec3f(1)));
}

// For premultiplied colours.
fn over(above: vec4f, below: vec4f) -> vec4f {
  return above + below * (1 - above.a);
}
