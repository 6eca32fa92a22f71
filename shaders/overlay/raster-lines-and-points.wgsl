// A mesh's own lines and points, which get depth and an id as triangles do. Each covers the samples
// within half its width of its segment, and at least one in each column, or row if it is steep.
// Pinned, so that every pipeline gives it the same samples and depths.
// Linked with one of the atomics modules and the sample tests.

#include "../common/batch.wgsl"
#include "../common/depth.wgsl"
#include "../common/queues.wgsl"
#include "../common/screen-vertex.wgsl"
#include "segment.wgsl"

var<storage> linePieces: array<LinePiece>;
var<storage> shortLines: array<TriangleRef>;
var<storage> screenVertices: array<ScreenVertices>;

// Half a subpixel, so that no sample lies exactly on the border of a level line.
const NUDGE = 0.5 / SUBPIXELS;

// Draws every `stride`th step from `firstStep` to `lastStep`.
fn drawLineOrPoint(segment: Segment, widthPixels: f32, firstStep: i32, lastStep: i32, stride: i32) {
  // From here x is the longer axis.
  let steep = isSteep(segment);
  let ends = mat2x2f(select(segment.start.xy, segment.start.yx, steep), select(segment.end.xy, segment.end.yx, steep));
  let start = pin2(ends[0] - NUDGE);
  let delta = pin2(ends[1] - ends[0]);
  let rise = pin1(segment.end.z - segment.start.z);
  let depthRange = keyRange(vec3f(segment.start.z, segment.end.zz));
  let inverseRun = pin1(quotientOrZero(1, delta.x));
  let inverseLengthSquared = pin1(quotientOrZero(1, pinnedDot2(delta, delta)));
  let radius = widthPixels / 2;
  let reachAcross = i32(radius * select(1.5, 1, delta.y == 0) + 0.5);
  let lastAcross = select(view.size.y, view.size.x, steep) - 1;

  for (var step = firstStep; step <= lastStep; step += stride) {
    let run = pin1(f32(step) - start.x);
    let nearest = i32(round(start.y + pin1(delta.y * saturate(pin1(run * inverseRun)))));
    let isAlongside = abs(run - clamp(run, min(delta.x, 0), max(delta.x, 0))) < 0.5;
    for (var across = max(nearest - reachAcross, 0); across <= min(nearest + reachAcross, lastAcross); across++) {
      let offset = pin2(vec2f(run, f32(across) - start.y));
      let share = saturate(pin1(pinnedDot2(offset, delta) * inverseLengthSquared));
      let aside = pin2(offset - pin2(delta * share));
      if (pinnedDot2(aside, aside) < radius * radius) | (isAlongside & (across == nearest)) {
        let pixel = select(vec2i(step, across), vec2i(across, step), steep);
        let key = fromSigned(clampedKeys(vec4f(segment.start.z + pin1(rise * share)), depthRange).x);
        if keepsSample(vec3f(vec2f(pixel), depthFromKey(key)), segment.id) {
          writeDepth(pixelIndex(pixel), key, segment.id);
        }
      }
    }
  }
}

// A thread a point or a short line.
@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterLinesAndPoints(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_SHORT_LINES].count {
    return;
  }
  let source = shortLines[index];
  let place = source.place >> TRIANGLE_BITS;
  let at = cornerVertices(source.corners);
  let id = triangleId(clusterAt(place).candidate, source.place);
  let segment = Segment(inPixels(screenVertices[place][at.x]), id, inPixels(screenVertices[place][at.y]), PEN_MESH);
  let width = select(view.lineWidthPixels, view.pointSizePixels, at.x == at.y);
  let steps = stepsOfWidth(segment, width);
  drawLineOrPoint(segment, width, steps.x, steps.y, 1);
}

// Several threads a piece of a long line.
@compute @workgroup_size(WORKGROUP_SIZE)
fn rasterLongLines(thread: Thread) {
  let index = threadIndex(thread);
  if index / THREADS_PER_LINE_PIECE < plan.work[QUEUE_LINE_PIECES].count {
    let piece = linePieces[index / THREADS_PER_LINE_PIECE];
    let first = piece.firstStep + i32(index % THREADS_PER_LINE_PIECE);
    drawLineOrPoint(piece.segment, view.lineWidthPixels, first, piece.lastStep, i32(THREADS_PER_LINE_PIECE));
  }
}
