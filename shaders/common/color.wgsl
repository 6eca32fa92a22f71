// The sRGB curve, and the false colours of the inspection views.

// Within 0.1 of a byte's step, and cheaper than a power. The coefficients are a minimax fit.
fn srgbFromLinear(linear: vec3f) -> vec3f {
  let root = sqrt(linear);
  let curve = 0.83375501 * root + 0.29810646 * sqrt(root) - 0.05531755 * linear - 0.07690321;
  return select(curve, 12.92 * linear, linear < vec3f(0.0031308));
}

fn displayed(linear: vec3f) -> vec3f {
  return srgbFromLinear(min(linear, vec3f(1)));
}

// Linear. A full turn of hues from 0 to 1.
fn hue(turn: f32) -> vec3f {
  let wave = 0.55 + 0.4 * cos(6.2831853 * (turn - vec3f(0, 1, 2) / 3));
  return wave * wave;
}

// Far apart for numbers that are close: steps of the golden ratio.
fn distinctColor(number: u32) -> vec3f {
  return hue(f32((number * 0x9e3779b9u) >> 16) / 65536);
}

// Blue for 1, through green and yellow to red for 8 and more.
fn heatColor(count: u32) -> vec3f {
  return hue((1 - saturate(log2(f32(count)) / 3)) * 2 / 3);
}

// For premultiplied colours.
fn over(above: vec4f, below: vec4f) -> vec4f {
  return above + below * (1 - above.a);
}
