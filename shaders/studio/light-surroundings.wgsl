// A fragment a pixel: what is seen past the surfaces. The ground itself is invisible. It only darkens what lies
// behind it, by the share of its light that the scene takes away.

#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "radiance.wgsl"

override HAS_GROUND: bool;

const LUMINANCE = vec3f(0.2126, 0.7152, 0.0722);

fn groundShadow(sight: Sight) -> f32 {
  let up = studio.ground.xyz;
  // On screen a plane's depth is linear.
  let plane = studio.ground * view.relativeFromClip;
  let depth = -quotientOrZero(dot(plane.xyw, vec3f(sight.ndc, 1)), plane.z);
  let clip = vec4f(sight.ndc, depth, 1);
  if !(dot(up, sight.towardEye) > 0 && (view.relativeFromClip * clip).w > 0) {
    return 0;
  }
  let receiver = receiverAt(sight, depth, up, 0);
  let presence = 1 - smoothstep(0.5, 1, distance(receiver.position, studio.groundDisc.xyz) / studio.groundDisc.w);
  if presence == 0 {
    return 0;
  }

  let uv = environmentUv(up);
  let shadows = directionShadows(receiver);
  var total = irradianceAt(uv);
  var blocked = total * blockedShare(shadows * saturate(up * studio.directions), uv, LAYER_MATT_TOTAL);
  if HAS_LIGHTS {
    for (var i = 0u; i < lighting.lightCount; i++) {
      let incidence = incidenceOf(lighting.lights[i], receiver.position);
      let arriving = incidence.color * saturate(dot(up, incidence.towardLight));
      total += arriving;
      blocked += arriving * lightShadow(i, receiver);
    }
  }
  let share = quotientOrZero(dot(blocked, LUMINANCE), dot(total + lighting.ambient, LUMINANCE));
  return share * presence * (1 - fadeAt(sight.ndc, depth).fog);
}

@fragment
fn lightSurroundings(@builtin(position) position: vec4f) -> @location(0) vec4f {
  if !(SHOWS_ENVIRONMENT | HAS_GROUND) {
    return select(vec4f(), look.background, DEVELOPS);
  }
  var color: vec4f;
  if visibility[pixelIndex(vec2i(position.xy))].id == EMPTY {
    let sight = sightAt(position);
    color = beyond(sight);
    if HAS_GROUND {
      color = mix(color, vec4f(0, 0, 0, 1), groundShadow(sight));
    }
  }
  return written(color);
}
