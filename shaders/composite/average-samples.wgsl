// A fragment a pixel: the mean of its two by two samples, which were drawn as a picture of twice the size.

#include "../common/rectangle.wgsl"

var samples: texture_2d<f32>;

@fragment
fn averageSamples(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let first = 2 * vec2i(position.xy);
  let above = textureLoad(samples, first, 0) + textureLoad(samples, first + vec2i(1, 0), 0);
  let below = textureLoad(samples, first + vec2i(0, 1), 0) + textureLoad(samples, first + 1, 0);
  return (above + below) / 4;
}
