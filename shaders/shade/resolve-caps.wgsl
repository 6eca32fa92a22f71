// A fragment a pixel: colours and hatches the caps, over what the resolve pass left there.

#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "../overlay/cap.wgsl"
#include "../composite/encode.wgsl"
#include "lighting.wgsl"
#include "look.wgsl"

override IS_LIT: bool;
// If neither this nor the above is set, a cap has the colour of the background.
override IS_FILLED: bool;
override IS_HATCHED: bool;

fn litCap(cap: Cap, ndc: vec2f, depth: f32) -> vec3f {
  let relative = view.relativeFromClip * vec4f(ndc, depth, 1);
  let towardEye = towardEyeFrom(vec4f(ndc, depth, 1));
  return litColor(Surface(cap.color, sections.normals[cap.knife].xyz, relative.xyz / relative.w, towardEye, 0, MATT));
}

fn hatchCoverage(cap: Cap, ndc: vec2f) -> f32 {
  let line = dot(cap.hatching, vec3f(ndc, 1));
  let distance = abs(line - round(line)) * sections.hatchSpacingPixels;
  return clamp(sections.hatchWidthPixels / 2 + 0.5 - distance, 0, min(sections.hatchWidthPixels, 1));
}

@fragment
fn resolveCaps(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let sample = visibility[pixelIndex(vec2i(position.xy))];
  if sample.id == EMPTY || !isCap(sample.id) {
    discard;
  }
  let cap = caps[sample.id - FIRST_CAP_ID];
  let ndc = ndcFromPixel(position.xy - 0.5);
  let depth = depthFromKey(sample.key);
  let fade = fadeAt(ndc, depth);

  var color = look.background;
  if IS_LIT | IS_FILLED {
    color = faded(encoded(select(cap.color, litCap(cap, ndc, depth), IS_LIT)), fade);
  }
  if IS_HATCHED {
    let ink = sections.hatchColor;
    color = over(mix(ink, look.fogColor * ink.a, fade.fog) * hatchCoverage(cap, ndc) * fade.intensity, color);
  }
  return color;
}
