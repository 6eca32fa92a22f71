// A fragment a pixel: what lies over the opaque surfaces. From below: see-through ones, the highlight, lines.

#include "../common/cluster.wgsl"
#include "../common/queues.wgsl"
#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "cap.wgsl"
#include "ink.wgsl"
#include "pens.wgsl"
#include "../composite/encode.wgsl"
#include "../shade/color.wgsl"
#include "../shade/look.wgsl"

const HIGHLIGHT_TINT = 0.35;
const HIGHLIGHT_RIM_PIXELS = 2;

override HAS_PEELS: bool;
override HAS_HIGHLIGHT: bool;
override HAS_LINES: bool;
override SHOWS_OVERDRAW: bool;

var blendedPeels: texture_2d<f32>;
var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> ink: array<u32>;

fn isHighlighted(pixel: vec2i) -> bool {
  let id = visibility[pixelIndex(clamp(pixel, vec2i(), view.size - 1))].id;
  if isCap(id) {
    return id != EMPTY && caps[id - FIRST_CAP_ID].isHighlighted != 0;
  }
  return (visibleClusters[candidates[id >> TRIANGLE_BITS]].descriptor & CLUSTER_HIGHLIGHTED) != 0;
}

// A tint, with a solid rim just inside the outline.
fn highlightAt(pixel: vec2i) -> vec4f {
  if !isHighlighted(pixel) {
    return vec4f();
  }
  let step = vec2i(HIGHLIGHT_RIM_PIXELS * look.samplesPerSide, 0);
  let isInner = isHighlighted(pixel - step) & isHighlighted(pixel + step) & isHighlighted(pixel - step.yx) & isHighlighted(pixel + step.yx);
  return look.highlightColor * select(1, HIGHLIGHT_TINT, isInner);
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return rectangleCorner(index, plan.covered.xy, plan.covered.zw, view.size);
}

@fragment
fn blendOverlays(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy);
  if SHOWS_OVERDRAW {
    let count = ink[pixelIndex(pixel)];
    return select(vec4f(srgbFromLinear(heatColor(max(count, 1))), 1), vec4f(), count == 0);
  }
  var color = vec4f();
  if HAS_PEELS {
    color = textureLoad(blendedPeels, pixel, 0);
  }
  if HAS_HIGHLIGHT {
    color = over(highlightAt(pixel), color);
  }
  if HAS_LINES {
    let line = unpackInk(ink[pixelIndex(pixel)]);
    let pen = pens.colors[line.pen];
    color = over(mix(pen, look.fogColor * pen.a, line.fog) * line.opacity, color);
  }
  return color;
}
