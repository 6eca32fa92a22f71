// Triangles on screen: their area, facing, pixels and edge functions, all exact.
// Edge functions are Pineda's, "A Parallel Algorithm for Polygon Rasterization" (1988).

#include "../common/cluster.wgsl"
#include "../common/queues.wgsl"
#include "../common/view.wgsl"

// A triangle that is less than this many pixels wide and high is not cut into tiles.
const SMALL_TRIANGLE_PIXELS = 16;
// It needs no bins either if its bounds hold no more than the square of this many samples.
const TINY_TRIANGLE_SAMPLES = 4;

// The pieces of a cap meet each other and the walls at T-junctions, which snapping would open. So their
// edges are moved out by about this many subpixels.
override GROWTH_SUBPIXELS: i32 = 0;

// A component for each corner. The corners run clockwise on screen, so that the area is positive.
struct ScreenTriangle {
  x: vec3i,
  id: u32,
  y: vec3i,
  depth: vec3f,
}

// Part of a large triangle: a square of pixels whose size depends on the queue.
struct Square {
  triangle: u32,
  // x and y + TILE_SIZE of the top left pixel, 16 bits each.
  corner: u32,
}

struct PixelBounds {
  first: vec2i,
  last: vec2i,
}

// A component for each edge: edge i lies opposite corner i.
struct Edges {
  startX: vec3i,
  startY: vec3i,
  deltaX: vec3i,
  deltaY: vec3i,
  // 1 where a sample exactly on the edge belongs to the neighbour, by the top-left rule.
  bias: vec3i,
}

// wraps * 2^32 + low, for each edge.
struct WideEdgeValues {
  wraps: vec3f,
  low: vec3i,
}

const TWO_TO_THE_32 = 4294967296.0;

// The low 32 bits of a * b - c * d. Unsigned, since Safari's compiler leaves signed overflow undefined.
fn wrappedCross(a: vec3i, b: vec3i, c: vec3i, d: vec3i) -> vec3u {
  return bitcast<vec3u>(a) * bitcast<vec3u>(b) - bitcast<vec3u>(c) * bitcast<vec3u>(d);
}

// Twice the area, positive if clockwise. Its sign is exact: the integer result is right unless it
// overflowed, and by then the float's error is far smaller than the value.
fn signedArea(x: vec3i, y: vec3i) -> f32 {
  let deltaX = x.yz - x.x;
  let deltaY = y.yz - y.x;
  let wrapped = bitcast<i32>(wrappedCross(deltaX.xxx, deltaY.yyy, deltaX.yyy, deltaY.xxx).x);
  let estimate = f32(deltaX.x) * f32(deltaY.y) - f32(deltaX.y) * f32(deltaY.x);
  return select(f32(wrapped), estimate, abs(estimate) > TWO_TO_THE_32 / 4);
}

fn least(corners: vec3i) -> i32 {
  return min(min(corners.x, corners.y), corners.z);
}

fn greatest(corners: vec3i) -> i32 {
  return max(max(corners.x, corners.y), corners.z);
}

fn extent(x: vec3i, y: vec3i) -> vec2i {
  return vec2i(greatest(x) - least(x), greatest(y) - least(y));
}

fn culledSign(cluster: VisibleCluster) -> f32 {
  let sign = select(view.culledSign, view.singleSidedSign, (cluster.descriptor & CLUSTER_SINGLE_SIDED) != 0);
  return select(select(sign, -sign, (cluster.descriptor & CLUSTER_MIRRORED) != 0), 0, holdsLinesAndPoints(cluster));
}

// Snapping can turn a sliver over. One that thin takes its facing from its cluster's normal cone,
// so the picture is the same whether or not the cone test removed the cluster.
fn isTurnedSliver(cluster: VisibleCluster, area: f32, extent: vec2i) -> bool {
  // Moving each corner by up to 2 subpixels changes twice the area by no more than this.
  let uncertainty = 4 * f32(extent.x + extent.y) + 32;
  return ((cluster.descriptor & CLUSTER_FACES_AWAY) != 0) & (abs(area) <= uncertainty);
}

fn clockwise(triangle: ScreenTriangle, area: f32) -> ScreenTriangle {
  let turn = area < 0;
  return ScreenTriangle(
    select(triangle.x, triangle.x.xzy, turn),
    triangle.id,
    select(triangle.y, triangle.y.xzy, turn),
    select(triangle.depth, triangle.depth.xzy, turn),
  );
}

fn squareAt(triangle: u32, corner: vec2i) -> Square {
  return Square(triangle, packPixel(corner + vec2i(0, TILE_SIZE)));
}

fn squareCorner(square: Square) -> vec2i {
  return unpackPixel(square.corner) - vec2i(0, TILE_SIZE);
}

// The pixels whose samples lie in the triangle's bounding box. There are none if first > last.
fn pixelBounds(x: vec3i, y: vec3i) -> PixelBounds {
  let first = (vec2i(least(x), least(y)) + (SUBPIXELS - 1 - GROWTH_SUBPIXELS)) >> vec2u(SUBPIXEL_BITS);
  let last = (vec2i(greatest(x), greatest(y)) + GROWTH_SUBPIXELS) >> vec2u(SUBPIXEL_BITS);
  return PixelBounds(max(first, vec2i()), min(last, view.size - 1));
}

// Rows of tiles count from here even where that is above the picture, so that they are the same in any crop.
fn firstRowOf(triangle: ScreenTriangle) -> i32 {
  return (least(triangle.y) + (SUBPIXELS - 1 - GROWTH_SUBPIXELS)) >> SUBPIXEL_BITS;
}

fn edgesOf(triangle: ScreenTriangle) -> Edges {
  let deltaX = triangle.x.zxy - triangle.x.yzx;
  let deltaY = triangle.y.zxy - triangle.y.yzx;
  // Going clockwise, a left edge runs up and a top edge runs right.
  let isTopLeft = (deltaY < vec3i()) | ((deltaY == vec3i()) & (deltaX > vec3i()));
  let bias = select(vec3i(1), vec3i(), isTopLeft) - GROWTH_SUBPIXELS * (abs(deltaX) + abs(deltaY));
  return Edges(triangle.x.yzx, triangle.y.yzx, deltaX, deltaY, bias);
}

// Not negative inside. Exact for triangles up to 127 pixels across and pixels in their bounds, since
// then each product is below 2^30; beyond that, these are the low 32 bits.
fn edgeValues(edges: Edges, x: vec3i, y: vec3i) -> vec3i {
  let unbiased = wrappedCross(edges.deltaX, y * SUBPIXELS - edges.startY, edges.deltaY, x * SUBPIXELS - edges.startX);
  return bitcast<vec3i>(unbiased - bitcast<vec3u>(edges.bias));
}

// Exact for any triangle, without 64-bit integers. Products are below 2^46, so a float estimate is
// off by less than 2^24, which is close enough to tell how often the integer wrapped.
fn wideEdgeValues(edges: Edges, x: vec3i, y: vec3i) -> WideEdgeValues {
  let low = edgeValues(edges, x, y);
  let estimate = vec3f(edges.deltaX) * vec3f(y * SUBPIXELS - edges.startY)
    - vec3f(edges.deltaY) * vec3f(x * SUBPIXELS - edges.startX);
  return WideEdgeValues(round((estimate - vec3f(low)) * (1 / TWO_TO_THE_32)), low);
}

// Values in 32 bits that have the right signs throughout a tile. Samples are SUBPIXELS apart, so dropping that
// many low values changes no sign, and a step then adds a delta. A tile's rows and columns add less than 0.6 * 2^30,
// so a value clamped near 2^30 keeps its sign, and does not overflow.
fn narrowed(wide: WideEdgeValues) -> vec3i {
  return clamp(vec3i(wide.wraps), vec3i(-64), vec3i(64)) * (1 << (32 - SUBPIXEL_BITS)) + (wide.low >> vec3u(SUBPIXEL_BITS));
}
