// Bounding spheres against the view. The matrix's rows are carried into the sphere's own space, where it
// is still a sphere under any transform and projection.

#include "../common/view.wgsl"

override HAS_CLIP_PLANES: bool;

// A box in ndc and depth.
struct Projection {
  centre: vec3f,
  reach: vec3f,
  // False if the sphere comes to the eye's plane, and so may be anywhere on screen.
  isBounded: bool,
}

// Bounds the error of transforming any point of the sphere, by the size of the terms that are added up.
fn clipRounding(matrix: mat4x4f, sphere: vec4f) -> vec4f {
  let sizes = mat4x4f(abs(matrix[0]), abs(matrix[1]), abs(matrix[2]), abs(matrix[3]));
  return 1e-6 * (sizes * vec4f(abs(sphere.xyz) + sphere.w, 1));
}

fn isBehind(plane: vec4f, matrix: mat4x4f, sphere: vec4f, rounding: vec4f) -> bool {
  let carried = plane * matrix;
  return dot(carried, vec4f(sphere.xyz, 1)) + sphere.w * length(carried.xyz) + dot(abs(plane), rounding) < 0;
}

// Samples are tested on the snapped surface, which may lie a little way inside where the true one does not.
// Lines and points reach further still.
fn lenient(plane: vec4f) -> vec4f {
  return plane + vec4f(0, 0, 0, dot(abs(plane.xy), view.reachPixels * SUBPIXELS / abs(view.subpixelsPerNdc)));
}

// Whether the view volume, a clip plane or the cutaway removes all of the sphere.
fn isOutsideView(matrix: mat4x4f, sphere: vec4f) -> bool {
  let rounding = clipRounding(matrix, sphere);
  var isOutside = false;
  for (var i = 0u; i < PLANE_COUNT; i++) {
    isOutside |= isBehind(view.viewPlanes[i], matrix, sphere, rounding);
  }
  if HAS_CLIP_PLANES {
    for (var i = 0u; i < view.clipPlaneCount; i++) {
      isOutside |= isBehind(lenient(view.clipPlanes[i]), matrix, sphere, rounding);
    }
    var isCutAway = view.cutawayCount > 0;
    for (var i = 0u; i < view.cutawayCount; i++) {
      isCutAway &= isBehind(lenient(view.cutaway[i]), matrix, sphere, rounding);
    }
    isOutside |= isCutAway;
  }
  return isOutside;
}

// A step s from the centre moves x / w by dot(rowX - ndc.x * rowW, s) over the new w.
fn projectSphere(matrix: mat4x4f, sphere: vec4f) -> Projection {
  let rows = transpose(mat3x4f(matrix[0], matrix[1], matrix[2]));
  let centre = matrix * vec4f(sphere.xyz, 1);
  let rounding = clipRounding(matrix, sphere);
  let leastW = centre.w - sphere.w * length(rows[3]) - rounding.w;
  let isBounded = leastW > 1e-3 * abs(centre.w);
  let ndc = centre.xyz / select(1, centre.w, isBounded);
  let gradients = vec3f(length(rows[0] - ndc.x * rows[3]), length(rows[1] - ndc.y * rows[3]), length(rows[2] - ndc.z * rows[3]));
  let reach = (sphere.w * gradients + rounding.xyz + abs(ndc) * rounding.w) / select(1, leastW, isBounded);
  return Projection(ndc, 1.001 * reach, isBounded);
}

// The first and the last sample within reach. There are none if first > last.
fn samplesOf(box: Projection) -> vec4f {
  let centre = pixelFromNdc(box.centre.xy);
  let reach = abs(box.reach.xy * view.subpixelsPerNdc) / SUBPIXELS + view.reachPixels;
  let whole = vec4f(0, 0, vec2f(view.size - 1));
  return select(whole, vec4f(max(ceil(centre - reach), whole.xy), min(floor(centre + reach), whole.zw)), box.isBounded);
}
