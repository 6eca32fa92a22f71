// A fragment a pixel: where surfaces are not shaded, shows the lines and points of meshes as ink.

#include "../common/cluster.wgsl"
#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "look.wgsl"

var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;

// The result is blended over the backdrop.
@fragment
fn resolveLinesAndPoints(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let sample = visibility[pixelIndex(vec2i(position.xy))];
  if sample.id >= FIRST_CAP_ID || !holdsLinesAndPoints(visibleClusters[candidates[sample.id >> TRIANGLE_BITS]]) {
    return vec4f();
  }
  let fade = fadeAt(ndcFromPixel(position.xy - 0.5), depthFromKey(sample.key));
  return mix(look.lineColor, look.fogColor, fade.fog) * fade.intensity;
}
