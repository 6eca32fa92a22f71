// Bounding spheres against the view. The matrix's rows are carried into the sphere's own space, where it
// is still a sphere under any transform and projection.

#include "frame.wgsl"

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

fn isOutsideView(matrix: mat4x4f, sphere: vec4f) -> bool {
  let centre = matrix * vec4f(sphere.xyz, 1);
  let rounding = clipRounding(matrix, sphere);
  var isOutside = false;
  for (var i = 0u; i < PLANE_COUNT; i++) {
    let plane = frame.viewPlanes[i];
    let reach = sphere.w * length((plane * matrix).xyz) + dot(abs(plane), rounding);
    isOutside |= dot(plane, centre) < -reach;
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
