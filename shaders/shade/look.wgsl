// How a view is coloured. Colours are sRGB, premultiplied by alpha.

#include "../common/view.wgsl"

const FOG_LINEAR = 1u;
const FOG_EXP = 2u;
const FOG_EXP2 = 3u;

// Set if there is fog or depth cueing.
override FADES: bool;

struct Look {
  background: vec4f,
  lineColor: vec4f,
  fogColor: vec4f,
  highlightColor: vec4f,
  // Its dot product with a relative position is the distance along the view axis.
  viewAxis: vec4f,
  fogMode: u32,
  fogStart: f32,
  // For linear fog, 1 / (end - start).
  fogDensity: f32,
  cueStart: f32,
  // 1 / (end - start).
  cueRate: f32,
  cueNearIntensity: f32,
  cueFarIntensity: f32,
  // Of a pixel of the canvas.
  samplesPerSide: i32,
}

var<uniform> look: Look;

struct Fade {
  // The share of the fog's colour.
  fog: f32,
  intensity: f32,
}

fn fadeAt(ndc: vec2f, depth: f32) -> Fade {
  if !FADES {
    return Fade(0, 1);
  }
  let relative = view.relativeFromClip * vec4f(ndc, depth, 1);
  let distance = dot(look.viewAxis, relative) / relative.w;
  let thickness = max(0, distance - look.fogStart) * look.fogDensity;
  let exponent = select(thickness, thickness * thickness, look.fogMode == FOG_EXP2);
  let fog = select(1 - exp(-min(exponent, 80)), min(thickness, 1), look.fogMode == FOG_LINEAR);
  let cue = saturate((distance - look.cueStart) * look.cueRate);
  return Fade(fog, mix(look.cueNearIntensity, look.cueFarIntensity, cue));
}

// Of an opaque surface.
fn faded(color: vec3f, fade: Fade) -> vec4f {
  return mix(vec4f(color * fade.intensity, 1), look.fogColor, fade.fog);
}
