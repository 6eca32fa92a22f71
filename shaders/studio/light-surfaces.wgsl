// A fragment a pixel: from the triangle's id to its radiance.

#include "../shade/resolve.wgsl"
#include "transmission.wgsl"

// Runs once for each heap of geometry, over what `lightSurroundings` has left.
@fragment
fn lightSurfaces(ray: Ray) -> @location(0) vec4f {
  let sample = visibility[pixelIndex(vec2i(ray.position.xy))];
  var color: vec4f;
  var isOwn = sample.id < FIRST_CAP_ID;
  if isOwn {
    let cluster = visibleClusters[candidates[sample.id >> TRIANGLE_BITS]];
    isOwn = !HAS_HEAPS || isInHeap(cluster);
    if isOwn {
      color = written(lightSurface(ray.position, cluster, sample));
    }
  }
  if !isOwn {
    discard;
  }
  return color;
}

fn lightSurface(position: vec4f, cluster: VisibleCluster, sample: Sample) -> vec4f {
  let sight = sightAt(position);
  let depth = depthFromKey(sample.key);
  let facet = facetOf(cluster, sample.id & (MAX_CLUSTER_TRIANGLES - 1));
  let appearance = appearanceAt(position.xy - 0.5, sight.towardEye, cluster, facet, depth);
  var surface = appearance.surface;
  let face = select(cross(facet.edges[0], facet.edges[1]), surface.normal, holdsLinesAndPoints(cluster));
  let receiver = receiverAt(sight, depth, face, max(length(facet.edges[0]), length(facet.edges[1])));
  surface.position = receiver.position;
  surface.normal = direction(surface.normal);

  var finish = NO_FINISH;
  if HAS_FINISH {
    finish = finishOf(appearance.mapping);
  }
  let layers = layersOf(surface, finish);
  let radiance = select(radianceOf(surface, finish, layers, receiver), surface.color, appearance.isUnlit);
  var color = vec4f(exposed(radiance + appearance.emissive * layers.underClearcoat), 1);
  if HAS_TRANSMISSION && finish.transmission > 0 && !appearance.isUnlit {
    let through = transmittedBy(sight, surface, finish, appearance.mapping.attributes.material, objects[cluster.slot].rows, layers.transmitted);
    // Over a background, a pixel can be no brighter than it is opaque. So a highlight covers what it outshines.
    let clarity = min(through.clarity, 1 - through.emptiness * saturate(greatestOf(color.rgb)));
    color = vec4f(color.rgb + through.radiance, 1 - clarity);
  }
  return seenAt(sight, depth, color) * select(1, appearance.alpha * objects[cluster.slot].opacity, SEES_THROUGH);
}
