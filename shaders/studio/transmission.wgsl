// The light that comes through glass. What passes straight and untinted is left to blending, so that glass shows the
// glass behind it. The rest is looked up in a picture of the opaque surfaces.

#include "radiance.wgsl"

// For a rough surface.
const FROSTED_TAPS = 8u;
// At a roughness of 1, in heights of the picture.
const FROSTED_RADIUS = 0.2;


// This pass of the whole picture, whichever tile is drawn.
var behindGlass: texture_2d<f32>;

fn backdropPlace(relative: vec3f) -> vec2f {
  let clip = view.clipFromRelative * vec4f(relative, 1);
  return (0.5 + vec2f(0.5, -0.5) * clip.xy / max(clip.w, 1e-30)) * vec2f(textureDimensions(behindGlass)) - studio.jitter;
}

fn backdropAt(place: vec2f) -> vec4f {
  let size = vec2f(textureDimensions(behindGlass));
  return textureSampleLevel(behindGlass, environmentSampler, clamp(place, vec2f(0.5), size - 0.5) / size, 0);
}

fn frostedAt(sight: Sight, place: vec2f, roughness: f32) -> vec4f {
  let radius = FROSTED_RADIUS * roughness * roughness * f32(textureDimensions(behindGlass).y);
  let taps = select(FROSTED_TAPS, 1, radius == 0);
  var sum = vec4f();
  for (var tap = 0u; tap < taps; tap++) {
    sum += backdropAt(place + radius * spiralTap(sight, tap, taps));
  }
  return sum / f32(taps);
}

struct Transmitted {
  // Exposed.
  radiance: vec3f,
  // The share of what lies straight behind that blending is to let through.
  clarity: f32,
  // The share of that which is background.
  emptiness: f32,
}

// `share` is what enters the surface.
fn transmittedBy(sight: Sight, surface: Surface, finish: Finish, number: u32, transform: mat4x4f, share: vec3f) -> Transmitted {
  let material = &materials[number];
  let scale = pow(abs(determinant(mat3x3f(transform[0].xyz, transform[1].xyz, transform[2].xyz))) + 1e-37, 1.0 / 3);
  let distance = finish.thickness * scale;
  let ahead = select(-surface.towardEye, refract(-surface.towardEye, surface.normal, 1 / material.ior), distance > 0);
  let tint = share * exp(-material.absorption * distance);
  let roughness = surface.roughness * saturate(2 * material.ior - 2);

  let behind = frostedAt(sight, backdropPlace(surface.position + ahead * distance), roughness);
  let emptiness = 1 - backdropAt(backdropPlace(surface.position)).a;
  let background = over(studio.background, vec4f(exposed(irradianceAt(environmentUv(ahead))), 1)).rgb;
  let straightness = select(saturate(1 - 16 * roughness), 0, distance > 0);
  let untinted = min(min(tint.r, tint.g), tint.b);
  let passing = untinted * straightness;
  let ofBackground = (untinted - passing) * (1 - behind.a) * emptiness;
  let radiance = (tint - passing) * (behind.rgb + (1 - behind.a) * background) - ofBackground * background;
  return Transmitted(radiance, passing + ofBackground, emptiness);
}
