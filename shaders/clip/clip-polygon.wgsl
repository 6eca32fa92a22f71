// Clips one polygon a thread to the near and far planes and the guard band, in homogeneous coordinates, as in
// Sutherland and Hodgman, "Reentrant Polygon Clipping" (1974).

#include "../raster/large-triangles.wgsl"
#include "../raster/slope-bias.wgsl"
#include "wide.wgsl"

// Each plane adds at most one corner.
const MAX_CORNERS = 3 + PLANE_COUNT;

struct ScreenCorner {
  position: vec2i,
  depth: f32,
}

struct Corner {
  clip: Wide,
  // A vertex that needs no clipping may be shared with unclipped triangles. It counts as inside every
  // plane and keeps the screen position that it has there, so that no crack opens.
  isPlaced: bool,
  screen: ScreenCorner,
}

var<private> corners: array<Corner, MAX_CORNERS>;
var<private> cornerCount: u32;

fn clippingPlane(index: u32) -> vec4f {
  let sides = mat4x4f(
    vec4f(1, 0, 0, view.guardBand.x),
    vec4f(-1, 0, 0, view.guardBand.x),
    vec4f(0, 1, 0, view.guardBand.y),
    vec4f(0, -1, 0, view.guardBand.y),
  );
  return select(view.viewPlanes[index], sides[index % 4], index < NEAR_PLANE);
}

fn unplaced(clip: Wide) -> Corner {
  return Corner(clip, false, ScreenCorner());
}

fn addCorner(corner: Corner) {
  if cornerCount < MAX_CORNERS {
    corners[cornerCount] = corner;
    cornerCount++;
  }
}

fn clipPolygon(plane: vec4f) {
  var before = corners;
  let count = cornerCount;
  var distances: array<Wide, MAX_CORNERS>;
  for (var i = 0u; i < count; i++) {
    let distance = wideDot(widen(plane), before[i].clip);
    if !before[i].isPlaced || distance.high.x > 0 {
      distances[i] = distance;
    }
  }

  cornerCount = 0;
  for (var i = 0u; i < count; i++) {
    let next = select(i + 1, 0, i + 1 == count);
    let isInside = distances[i].high.x >= 0;
    if isInside {
      addCorner(before[i]);
    }
    if isInside != (distances[next].high.x >= 0) {
      let inside = select(next, i, isInside);
      let outside = select(i, next, isInside);
      let crossing = planeCrossing(before[inside].clip, distances[inside], before[outside].clip, distances[outside]);
      addCorner(unplaced(crossing));
    }
  }
}

// Fails if the coordinates overflowed.
fn clipAndProject() -> bool {
  for (var plane = 0u; plane < PLANE_COUNT; plane++) {
    clipPolygon(clippingPlane(plane));
  }
  for (var i = 0u; i < cornerCount; i++) {
    if !corners[i].isPlaced {
      let ndc = wideProject(corners[i].clip);
      if !isFinite(ndc) {
        return false;
      }
      corners[i].screen = ScreenCorner(screenFromNdc(ndc.xy), ndc.z);
    }
  }
  return true;
}

fn fanTriangle(last: u32, id: u32) -> ScreenTriangle {
  let a = corners[0].screen;
  let b = corners[last - 1].screen;
  let c = corners[last].screen;
  return ScreenTriangle(
    vec3i(a.position.x, b.position.x, c.position.x),
    id,
    vec3i(a.position.y, b.position.y, c.position.y),
    vec3f(a.depth, b.depth, c.depth),
  );
}

struct FanSize {
  // Twice the area, positive if clockwise.
  area: f32,
  extent: vec2i,
}

// The polygon's facing is decided as a whole, since snapping can turn over a thin piece of its fan.
fn fanSize() -> FanSize {
  var size = FanSize();
  for (var last = 2u; last < cornerCount; last++) {
    let piece = fanTriangle(last, 0);
    size = FanSize(size.area + signedArea(piece.x, piece.y), size.extent + extent(piece.x, piece.y));
  }
  return size;
}

fn queueFan(id: u32, area: f32) {
  for (var last = 2u; last < cornerCount; last++) {
    let piece = fanTriangle(last, id);
    if signedArea(piece.x, piece.y) * area > 0 {
      queueLargeTriangle(withSlopeBias(clockwise(piece, area)));
    }
  }
}
