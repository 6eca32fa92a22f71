// A fragment a pixel: puts the picture into a caller's textures, as if it were one of their own surfaces.

#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"

// Set for a texture that takes linear colours.
override DECODES: bool;

struct Delivery {
  // Its dot product with (ndc, our depth, 1) is the caller's depth.
  depthMap: vec4f,
  farDepth: f32,
  samplesPerSide: i32,
}

var<uniform> delivery: Delivery;
var image: texture_2d<f32>;

fn colorAt(position: vec4f) -> vec4f {
  let color = textureLoad(image, vec2i(position.xy), 0);
  if !DECODES {
    return color;
  }
  let srgb = color.rgb / max(color.a, 1e-6);
  return vec4f(select(pow((srgb + 0.055) / 1.055, vec3f(2.4)), srgb / 12.92, srgb <= vec3f(0.04045)), 1) * color.a;
}

fn depthAt(position: vec4f) -> f32 {
  let pixel = vec2i(position.xy) * delivery.samplesPerSide;
  let sample = visibility[pixelIndex(pixel)];
  if sample.id == EMPTY {
    return delivery.farDepth;
  }
  return saturate(dot(delivery.depthMap, vec4f(ndcFromPixel(vec2f(pixel)), depthFromKey(sample.key), 1)));
}

struct Delivered {
  @location(0) color: vec4f,
  @builtin(frag_depth) depth: f32,
}

@fragment
fn deliverColor(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return colorAt(position);
}

@fragment
fn deliverWithDepth(@builtin(position) position: vec4f) -> Delivered {
  return Delivered(colorAt(position), depthAt(position));
}
