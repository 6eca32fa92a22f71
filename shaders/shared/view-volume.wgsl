// The test of a bounding sphere against the view volume.

#include "frame.wgsl"

// Planes are carried into object space, where the sphere is still a sphere under any transform.
fn isOutsideView(clipFromObject: mat4x4f, sphere: vec4f) -> bool {
  let centre = clipFromObject * vec4f(sphere.xyz, 1);
  // Bounds the terms that a vertex's transform adds up, and with them its rounding error.
  let magnitude = mat4x4f(abs(clipFromObject[0]), abs(clipFromObject[1]), abs(clipFromObject[2]), abs(clipFromObject[3]))
    * vec4f(abs(sphere.xyz) + sphere.w, 1);
  var isOutside = false;
  for (var i = 0u; i < PLANE_COUNT; i++) {
    let plane = frame.viewPlanes[i];
    let reach = sphere.w * length((plane * clipFromObject).xyz) + 1e-6 * dot(abs(plane), magnitude);
    isOutside |= dot(plane, centre) < -reach;
  }
  return isOutside;
}
