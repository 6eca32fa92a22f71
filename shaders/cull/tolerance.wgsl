// The error that a level of detail may have. A cluster is drawn if its own error is allowed and its
// parent's is not. Parents' spheres and errors hold their children's, so that picks exactly one cut.

#include "../common/view.wgsl"

// The least within the sphere. Pinned, since every cluster that names a group must get the same answer.
fn allowedError(tolerance: vec4f, sphere: vec4f) -> f32 {
  return max(0, pin1(pinnedDot(vec4f(tolerance.xyz, -pin1(length(tolerance.xyz))), sphere) + tolerance.w));
}

// A baked mesh is all levels, and its pages are asked for by their error in pixels. So where no error is allowed,
// it gets one that is less than any level has.
fn streamedLodError() -> f32 {
  return max(view.lodError, 0x1p-40);
}
