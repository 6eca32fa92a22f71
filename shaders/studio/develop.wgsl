// A fragment a pixel: adds up the passes, and makes a picture of them.

#include "../common/rectangle.wgsl"
#include "tone-mapping.wgsl"

override HAS_OVERLAY: bool;

var radiance: texture_2d<f32>;
// The bits of floats: the sum of the passes after the first.
var laterPasses: texture_2d<u32>;
// Lines and the highlight, in sRGB. They have no light, and smooth their own edges.
var overlay: texture_2d<f32>;

fn sumAt(pixel: vec2i) -> vec4f {
  return bitcast<vec4f>(textureLoad(laterPasses, pixel, 0));
}

// Into another image than it reads, so that a pass which is drawn again is counted once.
@fragment
fn accumulate(@builtin(position) position: vec4f) -> @location(0) vec4u {
  let pixel = vec2i(position.xy);
  return bitcast<vec4u>(select(vec4f(), sumAt(pixel), studio.passNumber > 1) + textureLoad(radiance, pixel, 0));
}

// Here `radiance` is the first pass. It stands in for all that are still to come, so the picture changes evenly.
@fragment
fn develop(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy);
  var mean = textureLoad(radiance, pixel, 0);
  if !IS_FIRST_PASS {
    mean = (sumAt(pixel) + mean * (studio.passCount - studio.passNumber)) / studio.passCount;
  }
  var color = developed(mean);
  if HAS_OVERLAY {
    color = over(textureLoad(overlay, pixel, 0), color);
  }
  return color;
}

@fragment
fn clearOverlay() -> @location(0) vec4f {
  return vec4f();
}
