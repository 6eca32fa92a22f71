// A fragment a pixel: puts a shaded peel under those before it, and prepares the next.

#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "peel.wgsl"

override IS_LAST: bool;

var image: texture_2d<f32>;
// The view's own visibility buffer, which ends with the nearest surface of either kind.
var<storage, read_write> nearest: array<vec2u>;

// Clears the blend of peels.
@fragment
fn startPeels(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = pixelIndex(vec2i(position.xy));
  peeled[pixel].key = 0;
  peeled[pixel].opaqueKey = nearest[pixel].y;
  atomicStore(&peeled[pixel].layersLeft, 0);
  return vec4f();
}

@fragment
fn mergePeel(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = pixelIndex(vec2i(position.xy));
  let sample = vec2u(visibility[pixel].id, visibility[pixel].key);
  if sample.x == EMPTY {
    return vec4f();
  }
  peeled[pixel].id = sample.x;
  peeled[pixel].key = sample.y;
  if precedes(sample, nearest[pixel]) {
    nearest[pixel] = sample;
  }

  let layers = f32(atomicExchange(&peeled[pixel].layersLeft, 0));
  let color = textureLoad(image, vec2i(position.xy), 0);
  if !IS_LAST || color.a == 0 || color.a == 1 {
    return color;
  }
  // As if all that are left were like this one.
  return color * ((1 - pow(1 - color.a, layers)) / color.a);
}
