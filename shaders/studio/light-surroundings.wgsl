// A fragment a pixel: what is seen past the surfaces. The ground itself is invisible. It only darkens what lies
// behind it, by the share of its light that the scene takes away.

#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "radiance.wgsl"

override HAS_GROUND: bool;

const LUMINANCE = vec3f(0.2126, 0.7152, 0.0722);

const SKY_TAPS = 3u;
// Of the scene's height. What shades the ground under it is taken to be so far away.
const LEAST_DISTANCE_SHARE = 0.15;

// A direction stands for a cone of the sky, so its shadow is blurred by as much as the scene is far away. On an
// empty ground, each would otherwise show as a streak.
fn softSkyShadow(sight: Sight, receiver: Receiver) -> f32 {
  let outside = max(abs(receiver.position - studio.sceneCentre) - studio.sceneReach, vec3f());
  let radius = studio.skySpread * (length(outside) + LEAST_DISTANCE_SHARE * studio.sceneHeight);
  let across = mat2x3f(studio.environmentFromWorld[0], studio.environmentFromWorld[2]);
  var tapped = receiver;
  var sum = 0.0;
  for (var tap = 0u; tap < SKY_TAPS; tap++) {
    tapped.position = receiver.position + across * (radius * spiralTap(sight, tap, SKY_TAPS));
    sum += shadowOf(1, tapped, HAS_CASCADES);
  }
  return sum / f32(SKY_TAPS);
}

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
  var shadows = vec2f(shadowOf(0, receiver, HAS_CASCADES), 0);
  if !IS_FIRST_PASS {
    shadows.y = softSkyShadow(sight, receiver);
  }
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
