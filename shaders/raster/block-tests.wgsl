// Puts the samples of a block to the cut-out and the sample tests, one at a time.

#include "../common/depth.wgsl"
#include "bins.wgsl"
#include "cut-out.wgsl"

override HAS_CUT_OUTS: bool;
// Set if there are cut-outs or sample tests.
override HAS_TESTS: bool;

var<storage> cutOuts: array<CutOut>;

// `index` is the triangle's in its queue.
fn keptSamples(index: u32, triangle: ScreenTriangle, corner: vec2i, samples: u32, keys: BlockKeys) -> u32 {
  var cutOut: CutOut;
  if HAS_CUT_OUTS {
    cutOut = cutOuts[index];
  }
  var kept = samples;
  for (var left = samples; left != 0; left &= left - 1) {
    let at = firstSample(left);
    let pixel = corner + at;
    let isKept = (!HAS_CUT_OUTS || isSolid(cutOut, pixel - anchorOf(triangle)))
      && keepsSample(vec3f(vec2f(pixel), depthFromKey(fromSigned(keys[at.y][at.x]))), triangle.id);
    kept ^= select(left & (0 - left), 0, isKept);
  }
  return kept;
}
