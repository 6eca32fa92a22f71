// What every pass knows of the view. The spaces, in the order that a vertex meets them:
//   object    a mesh's own coordinates
//   relative  the world, moved so that the camera is at the origin
//   clip      homogeneous (x, y, d, w). x and y are the projection's; d / w grows away from the
//             viewer and is linear on screen (see src/viewing/clip-space.ts)
//   ndc       clip / w
//   screen    integer subpixels, y down, with the sample of pixel p at p * SUBPIXELS

const SUBPIXEL_BITS = 8u;
const SUBPIXELS = 256;
// Measured from the middle of the picture. Triangles that reach further are clipped.
const GUARD_BAND_PIXELS = 12288;
// Rounding may leave a clipped vertex outside the band. This bound keeps the difference of any two
// screen coordinates below 2^23, on which the edge functions rely.
const SCREEN_LIMIT_PIXELS = 16000;

const PLANE_COUNT = 6u;
const NEAR_PLANE = 4u;
const FAR_PLANE = 5u;

const MAX_CLIP_PLANES = 8u;

const TEST_OBJECTS = 1u;
const TEST_CLUSTERS = 2u;
const TEST_CONES = 4u;
const TEST_CLUSTER_SAMPLES = 8u;

struct View {
  clipFromRelative: mat4x4f,
  // What rounding to f32 took from the matrix above.
  clipFromRelativeLow: mat4x4f,
  relativeFromClip: mat4x4f,
  // Left, right, bottom, top, near and far, in clip space. Inside, the dot product is not negative.
  viewPlanes: array<vec4f, PLANE_COUNT>,
  // The user's planes, also in clip space. They lie a little further out, to keep what is exactly on them.
  clipPlanes: array<vec4f, MAX_CLIP_PLANES>,
  cutaway: array<vec4f, MAX_CLIP_PLANES>,
  clipPlaneCount: u32,
  cutawayCount: u32,
  // Only objects of this layer are drawn.
  layer: u32,
  // 1, or -1 where depth is turned round so that the farthest surface wins.
  depthSign: f32,
  // The camera's place in the world, as a sum of two floats.
  origin: vec3f,
  objectSlots: u32,
  originLow: vec3f,
  // Always 0, which no compiler can know: see pin().
  zero: u32,
  // The side planes again, as least and greatest ndc.
  viewMin: vec2f,
  viewMax: vec2f,
  guardBand: vec2f,
  subpixelsPerNdc: vec2f,
  // Where ndc (0, 0) lies on screen. It carries the drawn rectangle's corner and the sample position.
  screenCentre: vec2i,
  size: vec2i,
  // The sign of the screen area of triangles to cull, or 0.
  culledSign: f32,
  // The same for those of single-sided materials. It differs only where the above is 0.
  singleSidedSign: f32,
  tests: u32,
  // How far from a triangle a sample may lie that it colours, or that decides whether its edges show.
  reachPixels: f32,
  lodError: f32,
  depthBiasSlopeScale: f32,
  // Of a mesh's own lines and points.
  lineWidthPixels: f32,
  pointSizePixels: f32,
  // Unless it is 0, see-through surfaces are drawn as opaque ones, with holes where they are less opaque than this.
  solidOpacity: f32,
}

var<uniform> view: View;

// Forces a value to be rounded here. A compiler may fuse or reorder float arithmetic, and differently
// in each pipeline, but not across an integer operation whose operand it cannot know.
fn pin(value: vec4f) -> vec4f {
  return pinBy(value, view.zero);
}

// For inner loops, since a software driver loads a uniform anew at each use.
fn pinBy(value: vec4f, zero: u32) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(value) | vec4u(zero));
}

fn pin2(value: vec2f) -> vec2f {
  return bitcast<vec2f>(bitcast<vec2u>(value) | vec2u(view.zero));
}

fn pin1(value: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(value) | view.zero);
}

fn pinnedDot2(a: vec2f, b: vec2f) -> f32 {
  let terms = pin2(a * b);
  return pin1(terms.x + terms.y);
}

fn pinnedDot(a: vec4f, b: vec4f) -> f32 {
  let terms = pin(a * b);
  let pairs = pin2(terms.xy + terms.zw);
  return pin1(pairs.x + pairs.y);
}

// WGSL leaves the result of dividing by zero open, even where `select` then drops it.
fn quotientOrZero(dividend: f32, divisor: f32) -> f32 {
  return select(dividend, 0, divisor == 0) / select(divisor, 1, divisor == 0);
}

fn screenFromNdc(ndc: vec2f) -> vec2i {
  const limit = vec2f(SCREEN_LIMIT_PIXELS * SUBPIXELS);
  return vec2i(round(clamp(ndc * view.subpixelsPerNdc, -limit, limit))) + view.screenCentre;
}

fn ndcFromPixel(pixel: vec2f) -> vec2f {
  return (pixel * SUBPIXELS - vec2f(view.screenCentre)) / view.subpixelsPerNdc;
}

fn pixelFromNdc(ndc: vec2f) -> vec2f {
  return (ndc * view.subpixelsPerNdc + vec2f(view.screenCentre)) / SUBPIXELS;
}

fn packPixel(pixel: vec2i) -> u32 {
  return u32(pixel.x) | (u32(pixel.y) << 16);
}

fn unpackPixel(packed: u32) -> vec2i {
  return vec2i(vec2u(packed & 0xffffu, packed >> 16));
}

fn pixelIndex(pixel: vec2i) -> u32 {
  return u32(pixel.y * view.size.x + pixel.x);
}

// In the world, and of any length. The point's depth makes no difference.
fn towardEyeFrom(clip: vec4f) -> vec3f {
  let point = view.relativeFromClip * vec4f(clip.xy, 0, clip.w);
  let deeper = view.relativeFromClip[2];
  return (point.xyz * deeper.w - deeper.xyz * point.w) * view.depthSign;
}

// By a float's exponent, since `firstTrailingBit` is slow on a software driver.
fn lowestBitOf(bits: u32) -> u32 {
  return (bitcast<u32>(abs(f32(bitcast<i32>(bits & (0 - bits))))) >> 23) - 127;
}
