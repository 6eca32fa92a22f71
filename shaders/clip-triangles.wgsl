// A thread a triangle that crosses the near or far plane or the guard band: clips it in homogeneous
// coordinates, as in Sutherland and Hodgman, "Reentrant Polygon Clipping" (1974).

#include "shared/consumer.wgsl"
#include "shared/large-triangles.wgsl"
#include "shared/page.wgsl"
#include "shared/screen-vertex.wgsl"
#include "shared/slope-bias.wgsl"
#include "shared/wide.wgsl"

// Each plane adds at most one corner.
const MAX_CORNERS = 3 + PLANE_COUNT;
const NOT_STORED = 0xffffffffu;

var<storage> crossingTriangles: array<TriangleRef>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> objects: array<Object>;
var<storage> screenVertices: array<ScreenVertex>;

struct Corner {
  clip: Wide,
  // A vertex that needs no clipping may be shared with unclipped triangles. It counts as inside every
  // plane and keeps the screen position stored at this index, so that no crack opens.
  stored: u32,
}

var<private> corners: array<Corner, MAX_CORNERS>;
var<private> cornerCount: u32;

fn clippingPlane(index: u32) -> vec4f {
  let sides = mat4x4f(
    vec4f(1, 0, 0, frame.guardBand.x),
    vec4f(-1, 0, 0, frame.guardBand.x),
    vec4f(0, 1, 0, frame.guardBand.y),
    vec4f(0, -1, 0, frame.guardBand.y),
  );
  return select(frame.viewPlanes[index], sides[index % 4], index < NEAR_PLANE);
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
    if before[i].stored == NOT_STORED || distance.high.x > 0 {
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
      addCorner(Corner(crossing, NOT_STORED));
    }
  }
}

struct ScreenCorner {
  position: vec2i,
  depth: f32,
}

var<private> screenCorners: array<ScreenCorner, MAX_CORNERS>;

// Fails if the coordinates overflowed.
fn projectPolygon() -> bool {
  for (var i = 0u; i < cornerCount; i++) {
    let corner = corners[i];
    if corner.stored == NOT_STORED {
      let ndc = wideProject(corner.clip);
      if !isFinite(ndc) {
        return false;
      }
      screenCorners[i] = ScreenCorner(screenFromNdc(ndc.xy), ndc.z);
    } else {
      let vertex = screenVertices[corner.stored];
      screenCorners[i] = ScreenCorner(screenPosition(vertex), vertex.depth);
    }
  }
  return true;
}

fn fanTriangle(last: u32, id: u32) -> ScreenTriangle {
  let a = screenCorners[0];
  let b = screenCorners[last - 1];
  let c = screenCorners[last];
  return ScreenTriangle(
    vec3i(a.position.x, b.position.x, c.position.x),
    id,
    vec3i(a.position.y, b.position.y, c.position.y),
    vec3f(a.depth, b.depth, c.depth),
  );
}

// The polygon's facing is decided as a whole, since snapping can turn over a thin piece of its fan.
fn queuePolygon(cluster: VisibleCluster, id: u32) {
  var area = 0.0;
  var size = vec2i();
  for (var last = 2u; last < cornerCount; last++) {
    let piece = fanTriangle(last, id);
    area += signedArea(piece.x, piece.y);
    size += extent(piece.x, piece.y);
  }
  if area * culledSign(cluster) > 0 || isTurnedSliver(cluster, area, size) {
    return;
  }
  for (var last = 2u; last < cornerCount; last++) {
    let piece = fanTriangle(last, id);
    if signedArea(piece.x, piece.y) * area > 0 {
      queueLargeTriangle(withSlopeBias(clockwise(piece, area)));
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_CROSSING_TRIANGLES].count {
    return;
  }
  let triangle = crossingTriangles[index];
  let place = triangle.place >> TRIANGLE_BITS;
  let cluster = visibleClusters[plan.partStart + place];
  if !isInPage(cluster) {
    return;
  }

  let object = objects[cluster.slot];
  let vertices = cornerVertices(triangle.corners);
  for (var i = 0; i < 3; i++) {
    let clip = wideClipPosition(object, loadPosition(clusterWords(cluster), vertices[i]));
    if !isFinite(clip.high) {
      return;
    }
    let stored = place * MAX_CLUSTER_VERTICES + vertices[i];
    addCorner(Corner(clip, select(NOT_STORED, stored, (screenVertices[stored].codedY & NEEDS_CLIPPING) == 0)));
  }
  for (var plane = 0u; plane < PLANE_COUNT; plane++) {
    clipPolygon(clippingPlane(plane));
  }
  if projectPolygon() {
    queuePolygon(cluster, triangleId(cluster.candidate, triangle.place));
  }
}
