// The false colours of the inspection views.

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
