// Clips a segment to the view volume, in homogeneous coordinates.

#include "wide.wgsl"

// In pixels and depth.
struct ClippedSegment {
  start: vec3f,
  end: vec3f,
  isSeen: bool,
  // For each end, whether clipping moved it.
  isMoved: vec2<bool>,
}

fn snappedPixel(ndc: vec4f) -> vec3f {
  return vec3f(vec2f(screenFromNdc(ndc.xy)) / SUBPIXELS, ndc.z);
}

fn clipSegment(first: Wide, second: Wide) -> ClippedSegment {
  var ends = array(first, second);
  var isMoved = vec2<bool>();
  for (var plane = 0u; plane < PLANE_COUNT; plane++) {
    let normal = widen(view.viewPlanes[plane]);
    var distances = array(wideDot(normal, ends[0]), wideDot(normal, ends[1]));
    let outside = u32(distances[1].high.x < 0);
    let inside = 1 - outside;
    if distances[inside].high.x < 0 {
      return ClippedSegment();
    }
    if distances[outside].high.x < 0 {
      ends[outside] = planeCrossing(ends[inside], distances[inside], ends[outside], distances[outside]);
      isMoved |= vec2(outside == 0, outside == 1);
    }
  }
  let start = wideProject(ends[0]);
  let end = wideProject(ends[1]);
  return ClippedSegment(snappedPixel(start), snappedPixel(end), isFinite(start) & isFinite(end), isMoved);
}
