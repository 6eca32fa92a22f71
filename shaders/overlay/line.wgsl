// Draws anti-aliased lines with round ends into the ink buffer.

#include "../common/queues.wgsl"
#include "../shade/look.wgsl"
#include "ink.wgsl"
#include "segment.wgsl"
#include "sight.wgsl"

var<storage, read_write> ink: array<atomic<u32>>;

fn leaveInk(pixel: vec2i, word: u32) {
  let index = pixelIndex(pixel);
  // Where lines crowd, most add nothing, and a load is far cheaper than the atomic.
  if word > atomicLoad(&ink[index]) {
    atomicMax(&ink[index], word);
  }
}

// Draws every `stride`th step from `steps.x` to `steps.y`.
fn drawSteps(segment: Segment, dashing: Dashing, steps: vec2i, stride: i32) {
  // From here x is the longer axis.
  let steep = isSteep(segment);
  let start = select(segment.start, segment.start.yxz, steep);
  let delta = select(segment.end, segment.end.yxz, steep) - start;
  let lastAcross = select(view.size.y, view.size.x, steep) - 1;
  let inverseRun = quotientOrZero(1, delta.x);
  let inverseLengthSquared = quotientOrZero(1, dot(delta.xy, delta.xy));
  let slope = delta.y * inverseRun;
  let widening = sqrt(1 + slope * slope);
  let widths = vec2f(penWidth(segment.pen), penWidth(PEN_HIDDEN));
  // A chain that doubles back, as a circle seen edge-on does, counts as two.
  let chain = 2 * dashing.chain + u32(delta.x < 0);

  for (var step = steps.x; step <= steps.y; step += stride) {
    let middle = start + delta * saturate((f32(step) - start.x) * inverseRun);
    let point = select(middle, middle.yxz, steep);
    let isHidden = HIDES_LINES && !isInSight(point, segment.id);
    if (isHidden & !SHOWS_HIDDEN) || !keepsSample(point, segment.id) {
      continue;
    }
    let fade = fadeAt(ndcFromPixel(point.xy), point.z);
    let width = select(widths.x, widths.y, isHidden);
    let reach = lineReach(width);

    let last = min(i32(floor(middle.y + reach * widening)), lastAcross);
    for (var across = max(i32(ceil(middle.y - reach * widening)), 0); across <= last; across++) {
      let offset = vec2f(vec2i(step, across)) - start.xy;
      let along = dot(offset, delta.xy) * inverseLengthSquared;
      let coverage = clamp(reach - length(offset - delta.xy * saturate(along)), 0, min(width, 1));
      var line = Ink(coverage * fade.intensity, fade.fog, segment.pen);
      var rank = visibleRank(line);
      if SHOWS_HIDDEN && isHidden {
        // Dashes are centred on whole periods, so it makes no difference which way a straight line runs.
        let periods = (dashing.phase + along * abs(delta.x) * widening) / pens.dashPeriodPixels;
        line.pen = select(PEN_GAP, PEN_HIDDEN, 2 * abs(periods - round(periods)) * pens.dashPeriodPixels <= pens.dashPixels);
        rank = hiddenRank(coverage, chain);
      }
      leaveInk(select(vec2i(step, across), vec2i(across, step), steep), packInk(line, rank));
    }
  }
}
