// Alpha cut-outs. Their triangles join the large ones, and each gets what a rasterizer needs to find its
// alpha at a sample. The test reads the full-size image, so foliage does not thin out with distance.

#include "../common/texture.wgsl"
#include "triangle.wgsl"

struct CutOut {
  // Times (step in pixels from the anchor, 1), this gives u, v, alpha and 1, all with the same factor.
  planes: mat3x4f,
  image: TiledImage,
  // 0 for a triangle that has no holes.
  cutoff: f32,
}

fn anchorOf(triangle: ScreenTriangle) -> vec2i {
  return vec2i(triangle.x.x, triangle.y.x) >> vec2u(SUBPIXEL_BITS);
}

// Pinned, so that every pipeline cuts the same holes.
fn isSolid(cutOut: CutOut, fromAnchor: vec2i) -> bool {
  if cutOut.cutoff == 0 {
    return true;
  }
  let step = vec2f(fromAnchor);
  let scaled = pin(pin(pin(cutOut.planes[0] * step.x) + pin(cutOut.planes[1] * step.y)) + cutOut.planes[2]);
  let values = pin(scaled * pin1(1 / scaled.w));
  var alpha = values.z;
  if cutOut.image.size != 0 {
    alpha *= sampleLevel(cutOut.image, values.xy).a;
  }
  // An alpha that is exactly the cutoff stays, however it was rounded.
  return pin1(alpha) >= cutOut.cutoff - 1e-5;
}
