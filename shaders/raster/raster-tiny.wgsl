// A thread a triangle whose bounds hold at most four by four samples, as most of a dense mesh's do. A bin would
// cost more than their atomics. Linked with one of the atomics modules and the sample tests.

#include "../common/depth.wgsl"
#include "bins.wgsl"
#include "fragment.wgsl"
#include "set-up.wgsl"

// Set if the atomic takes only the depth, and ids are wanted.
override LEAVES_IDS: bool;


var<storage> tinyTriangles: array<TriangleRef>;
var<storage, read_write> fragments: array<Fragment>;

// The values of so small a triangle are below 2^23, so each higher bit is a copy of the sign.
fn outsideInRow(values: vec3i, steps: array<vec4i, 3>, beyond: vec4i, bits: vec4u) -> u32 {
  let signs = bitcast<vec4u>((values.x + steps[0]) | (values.y + steps[1]) | (values.z + steps[2]) | beyond) & bits;
  return signs.x | signs.y | signs.z | signs.w;
}

// `last` is the last sample in the bounds, counted from the first.
fn coveredSamples(values: vec3i, right: vec3i, down: vec3i, last: vec2i) -> u32 {
  const even = FIRST_ROW << vec4u(24);
  const odd = FIRST_ROW << vec4u(28);
  let steps = array(right.x * STEPS, right.y * STEPS, right.z * STEPS);
  let columns = last.x - STEPS;
  let rows = last.y - STEPS;
  let upper = outsideInRow(values, steps, columns | vec4i(rows.x), even) | outsideInRow(values + down, steps, columns | vec4i(rows.y), odd);
  let lower = outsideInRow(values + 2 * down, steps, columns | vec4i(rows.z), even) | outsideInRow(values + 3 * down, steps, columns | vec4i(rows.w), odd);
  return WHOLE_BLOCK ^ ((upper >> 24) | (lower >> 16));
}

// The first sample to reach an empty pixel has written its id already.
fn drawSample(pixel: u32, key: u32, id: u32) {
  let before = writeDepth(pixel, key, id);
  if LEAVES_IDS & (key <= before) & (before != EMPTY) {
    let slot = reserve(QUEUE_FRAGMENTS, 1);
    if slot < arrayLength(&fragments) {
      fragments[slot] = Fragment(pixel | select(0, FRAGMENT_TIED, key == before), key, id);
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterTiny(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_TINY_TRIANGLES].count {
    return;
  }
  let ready = setUp(tinyTriangles[index]);
  let triangle = ready.triangle;
  let bounds = pixelBounds(triangle.x, triangle.y);
  let edges = edgesOf(triangle);
  let values = edgeValues(edges, vec3i(bounds.first.x), vec3i(bounds.first.y));
  let right = -edges.deltaY * SUBPIXELS;
  let down = edges.deltaX * SUBPIXELS;
  var left = coveredSamples(values, right, down, bounds.last - bounds.first);
  if left == 0 {
    return;
  }

  let zero = view.zero;
  let width = view.size.x;
  let plane = depthPlanes(triangle.depth, vec4f(ready.area), zero);
  let range = keyRange(triangle.depth);
  for (var i = 0u; i < BLOCK_SIDE * BLOCK_SIDE; i++) {
    let at = firstSample(left);
    let weights = vec2f(values.yz + edges.bias.yz + at.x * right.yz + at.y * down.yz);
    let key = fromSigned(clampedKeys(plane.base + depthChanges(plane, weights.xxxx, weights.yyyy, zero), range).x);
    let pixel = bounds.first + at;
    if keepsSample(vec3f(vec2f(pixel), depthFromKey(key)), triangle.id) {
      drawSample(u32(pixel.y * width + pixel.x), key, triangle.id);
    }
    left &= left - 1;
    if left == 0 {
      break;
    }
  }
}
