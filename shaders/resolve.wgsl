// A fragment a pixel: from the triangle's id to its colour, and then fog.
// Surfaces are drawn over the rectangle that they may cover, once for each page of geometry, and the backdrop
// round that.

#include "common/consumer.wgsl"
#include "common/look.wgsl"
#include "common/rectangle.wgsl"
#include "common/shade.wgsl"
#include "common/visibility.wgsl"

// False for the backdrop.
override SHADES: bool;
// Set for a backdrop that no surfaces follow.
override FILLS_PICTURE: bool;
// Set if shade-triangles has run.
override IS_SHADED_ALREADY: bool;
override SEES_THROUGH: bool;
override HAS_PAGES: bool;

var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> triangleColors: array<vec3f>;

struct Ray {
  @builtin(position) position: vec4f,
  // In the world.
  @location(0) @interpolate(linear) towardEye: vec3f,
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Ray {
  var sides = select(plan.covered, vec4i(), FILLS_PICTURE);
  var number = index;
  if !SHADES {
    // The strip goes round the corners, by turns those of the picture and those of the rectangle.
    sides = select(vec4i(0, 0, frame.size), sides, index % 2 == 1);
    number = array(0u, 1, 3, 2, 0)[index / 2];
  }
  // This is affine in ndc, so it may be interpolated.
  let towardEye = towardEyeFrom(vec4f(ndcFromPixel(cornerPixel(number, sides.xy, sides.zw) - 0.5), 0, 1));
  return Ray(rectangleCorner(number, sides.xy, sides.zw, frame.size), towardEye);
}

@fragment
fn main(ray: Ray) -> @location(0) vec4f {
  var color = look.background;

  if SHADES {
    let pixel = ray.position.xy - 0.5;
    let index = pixelIndex(vec2i(ray.position.xy));
    let id = visibility[index].id;
    if id < FIRST_CAP_ID {
      var depth = 0.0;
      if FADES | HAS_LIGHTS {
        depth = depthFromKey(visibility[index].key);
      }
      var opacity = 1.0;
      if IS_SHADED_ALREADY {
        color = vec4f(triangleColors[id], 1);
      } else {
        let cluster = visibleClusters[candidates[id >> TRIANGLE_BITS]];
        if HAS_PAGES && !isInPage(cluster) {
          discard;
        }
        let shaded = shade(pixel, ray.towardEye, cluster, id & (MAX_CLUSTER_TRIANGLES - 1), depth);
        color = vec4f(shaded.rgb, 1);
        opacity = shaded.a * objects[cluster.slot].opacity;
      }
      if FADES {
        color = faded(color.rgb, fadeAt(ndcFromPixel(pixel), depth));
      }
      if SEES_THROUGH {
        color *= opacity;
      }
    }
  }
  return color;
}
