// Draws anti-aliased lines with round ends into the ink buffer.

#include "ink.wgsl"
#include "look.wgsl"
#include "segment.wgsl"
#include "visibility.wgsl"

// Keys closer than this may be one depth, rounded two ways.
const SAME_DEPTH_KEYS = 16u;

var<storage, read_write> ink: array<atomic<u32>>;

// A point of an edge is in sight if its own triangle holds one of the four samples around it, or if it
// is in front of all four. The first is a matter of ids, so an edge never fights its own surface and
// there is no bias to tune; the second finds the edges of triangles too thin to hold a sample.
fn isInSight(point: vec3f, id: u32) -> bool {
  let low = clamp(vec2i(floor(point.xy)), vec2i(), frame.size - 1);
  let high = clamp(vec2i(floor(point.xy)) + 1, vec2i(), frame.size - 1);
  let a = visibility[pixelIndex(low)];
  let b = visibility[pixelIndex(vec2i(high.x, low.y))];
  let c = visibility[pixelIndex(vec2i(low.x, high.y))];
  let d = visibility[pixelIndex(high)];
  let nearest = min(min(a.key, b.key), min(c.key, d.key));
  return any(vec4u(a.id, b.id, c.id, d.id) == vec4u(id)) | (depthKey(point.z) + SAME_DEPTH_KEYS < nearest);
}

// Draws every `stride`th step from `firstStep` to `lastStep`.
fn drawSteps(segment: Segment, firstStep: i32, lastStep: i32, stride: i32) {
  // From here x is the longer axis.
  let steep = isSteep(segment);
  let start = select(segment.start, segment.start.yxz, steep);
  let delta = select(segment.end, segment.end.yxz, steep) - start;
  let lastAcross = select(frame.size.y, frame.size.x, steep) - 1;
  let inverseRun = select(1 / delta.x, 0, delta.x == 0);
  let inverseLengthSquared = select(1 / dot(delta.xy, delta.xy), 0, delta.x == 0);
  let reach = lineReach(look.lineWidthPixels);
  let slope = delta.y * inverseRun;
  let reachAcross = reach * sqrt(1 + slope * slope);
  let fullCoverage = min(look.lineWidthPixels, 1);

  for (var step = firstStep; step <= lastStep; step += stride) {
    let along = (f32(step) - start.x) * inverseRun;
    let middle = start + delta * saturate(along);
    let point = select(middle, middle.yxz, steep);
    if HIDES_LINES && !isInSight(point, segment.id) {
      continue;
    }
    let fade = fadeAt(ndcFromPixel(point.xy), point.z);

    let last = min(i32(floor(middle.y + reachAcross)), lastAcross);
    for (var across = max(i32(ceil(middle.y - reachAcross)), 0); across <= last; across++) {
      let offset = vec2f(vec2i(step, across)) - start.xy;
      let distance = length(offset - delta.xy * saturate(dot(offset, delta.xy) * inverseLengthSquared));
      let word = packInk(Ink(clamp(reach - distance, 0, fullCoverage) * fade.intensity, fade.fog));
      let pixel = pixelIndex(select(vec2i(step, across), vec2i(across, step), steep));
      // Where lines crowd, most add nothing, and a load is far cheaper than the atomic.
      if word > atomicLoad(&ink[pixel]) {
        atomicMax(&ink[pixel], word);
      }
    }
  }
}
