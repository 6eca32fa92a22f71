// Draws anti-aliased lines with round ends into the ink buffer.

#include "ink.wgsl"
#include "look.wgsl"
#include "segment.wgsl"
#include "sight.wgsl"

var<storage, read_write> ink: array<atomic<u32>>;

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
    if !keepsSample(point, segment.id) || (HIDES_LINES && !isInSight(point, segment.id)) {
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
