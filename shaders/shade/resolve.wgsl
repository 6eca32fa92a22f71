// A fragment a pixel: from the triangle's id to its colour, which is encoded and then fogged.
// Surfaces are drawn over the rectangle that they may cover, and the backdrop round that.

#include "../common/queues.wgsl"
#include "../common/rectangle.wgsl"
#include "../common/visibility.wgsl"
#include "../composite/encode.wgsl"
#include "look.wgsl"
#include "shade.wgsl"

// Set for a backdrop that no surfaces follow.
override FILLS_PICTURE: bool;
override SEES_THROUGH: bool;
override HAS_HEAPS: bool;

var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> triangleColors: array<vec3f>;
// The first arguments of an indirect draw. They start at 0.
var<storage, read_write> redraw: vec2u;

// The strip goes round the corners, by turns those of the picture and those of the rectangle.
fn cornerOfBackdrop(index: u32) -> vec4f {
  let sides = select(vec4i(0, 0, view.size), select(plan.covered, vec4i(), FILLS_PICTURE), index % 2 == 1);
  return rectangleCorner(array(0u, 1, 3, 2, 0)[index / 2], sides.xy, sides.zw, view.size);
}

@vertex
fn backdropCorner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return cornerOfBackdrop(index);
}

@fragment
fn backdrop() -> @location(0) vec4f {
  return look.background;
}

struct Ray {
  @builtin(position) position: vec4f,
  // In the world.
  @location(0) @interpolate(linear) towardEye: vec3f,
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Ray {
  let sides = plan.covered;
  // This is affine in ndc, so it may be interpolated.
  let towardEye = towardEyeFrom(vec4f(ndcFromPixel(cornerPixel(index, sides.xy, sides.zw) - 0.5), 0, 1));
  return Ray(rectangleCorner(index, sides.xy, sides.zw, view.size), towardEye);
}

fn fogged(color: vec3f, pixel: vec2f, depth: f32) -> vec4f {
  if FADES {
    return faded(color, fadeAt(ndcFromPixel(pixel), depth));
  }
  return vec4f(color, 1);
}

// Runs once for each heap of geometry.
@fragment
fn resolve(ray: Ray) -> @location(0) vec4f {
  let pixel = ray.position.xy - 0.5;
  let sample = &visibility[pixelIndex(vec2i(ray.position.xy))];
  let id = sample.id;
  var color = look.background;
  if id < FIRST_CAP_ID {
    var depth = 0.0;
    if FADES | HAS_LIGHTS {
      depth = depthFromKey(sample.key);
    }
    let cluster = visibleClusters[candidates[id >> TRIANGLE_BITS]];
    if HAS_HEAPS && !isInHeap(cluster) {
      discard;
    }
    let shaded = shade(pixel, ray.towardEye, cluster, facetOf(cluster, id & (MAX_CLUSTER_TRIANGLES - 1)), depth);
    color = fogged(encoded(shaded.rgb), pixel, depth);
    if SEES_THROUGH {
      color *= shaded.a * objects[cluster.slot].opacity;
    }
  }
  return color;
}

// After shade-triangles. In the rare picture that shows a grazed triangle, it asks for `resolve` to follow.
@fragment
fn resolveFlat(ray: Ray) -> @location(0) vec4f {
  let sample = &visibility[pixelIndex(vec2i(ray.position.xy))];
  let id = sample.id;
  var color = look.background;
  if id < FIRST_CAP_ID {
    let flat = triangleColors[id];
    if NOTES_GRAZED && flat.r == -1 {
      redraw = vec2u(4, 1);
    }
    color = fogged(flat, ray.position.xy - 0.5, depthFromKey(sample.key));
  }
  return color;
}
