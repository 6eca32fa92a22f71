// The classical polygon offset: depth moves by a multiple of its greatest change from pixel to pixel.

#include "triangle.wgsl"

override HAS_SLOPE_BIAS: bool;

fn withSlopeBias(triangle: ScreenTriangle) -> ScreenTriangle {
  if !HAS_SLOPE_BIAS {
    return triangle;
  }
  let rise = triangle.depth.yz - triangle.depth.x;
  let across = mat2x2f(vec2f(triangle.y.zx - triangle.y.xy), vec2f(triangle.x.zx - triangle.x.xy));
  let steepness = abs(vec2f(pinnedDot2(pin2(rise), across[0]), pinnedDot2(pin2(rise), across[1])));
  let slopes = pin2(steepness * pin1(SUBPIXELS / abs(signedArea(triangle.x, triangle.y))));
  let bias = pin1(view.depthBiasSlopeScale * max(slopes.x, slopes.y));
  return ScreenTriangle(triangle.x, triangle.id, triangle.y, triangle.depth + bias);
}
