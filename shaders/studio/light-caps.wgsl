// A fragment a pixel: the radiance of the caps. Hatching is paint on them.

#include "../shade/resolve-caps.wgsl"
#include "radiance.wgsl"

@fragment
fn lightCaps(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let sample = visibility[pixelIndex(vec2i(position.xy))];
  if sample.id == EMPTY || !isCap(sample.id) {
    discard;
  }
  let cap = caps[sample.id - FIRST_CAP_ID];
  let sight = sightAt(position);
  let depth = depthFromKey(sample.key);
  let receiver = receiverAt(sight, depth, sections.normals[cap.knife].xyz, 0);
  var color = cap.color;
  if IS_HATCHED {
    let ink = sections.hatchColor;
    let linearInk = vec4f(pow(ink.rgb / max(ink.a, 1e-6) + 1e-9, vec3f(2.2)), 1) * ink.a;
    color = over(linearInk * hatchCoverage(cap, sight.ndc), vec4f(color, 1)).rgb;
  }
  let surface = Surface(color, receiver.normal, receiver.position, sight.towardEye, 0, MATT);
  let radiance = radianceOf(surface, NO_FINISH, layersOf(surface, NO_FINISH), receiver);
  return written(seenAt(sight, depth, vec4f(exposed(radiance), 1)));
}
