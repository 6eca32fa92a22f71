// A thread a large triangle: if its material cuts holes, works out how uv and alpha run across the screen.

#include "../common/material.wgsl"
#include "../common/queues.wgsl"
#include "../common/weights.wgsl"
#include "cut-out.wgsl"

// Set for a view with a `solidOpacity`.
override CASTS_SHADOW: bool;

// Clear glass reflects some light, and bends more away.
const GLASS_CLARITY = 0.8;

var<storage> largeTriangles: array<ScreenTriangle>;
var<storage> candidates: array<u32>;
var<storage> visibleClusters: array<VisibleCluster>;
var<storage> objectViews: array<ObjectView>;
var<storage, read_write> cutOuts: array<CutOut>;

fn cutOutOf(triangle: ScreenTriangle, cluster: VisibleCluster) -> CutOut {
  let words = clusterWords(cluster);
  let vertices = cornerVertices(heap[words.triangles + triangle.id % MAX_CLUSTER_TRIANGLES]);
  let attributes = loadAttributes(cluster, vertices);
  let material = &materials[attributes.material];
  let texture = material.textures[TEXTURE_BASE_COLOR];
  var image = texture.image;
  var uvs: mat3x2f;
  if image.size != 0 {
    uvs = imageUvs(texture, attributes);
  }
  var cutoff = material.alphaCutoff;
  if CASTS_SHADOW {
    let blends = (material.flags & MATERIAL_BLENDS) != 0;
    let passing = material.transmission * (1 - material.metallic) * dot(material.baseColor.rgb, vec3f(GLASS_CLARITY / 3));
    let least = view.solidOpacity / max(objects[cluster.slot].opacity * saturate(1 - passing), 1e-6);
    cutoff = select(select(cutoff, 2, least > 1), least, blends);
    // Only the last level of a baked image is sure to be there.
    for (var level = 0u; level < MAX_IMAGE_LEVELS && blends && isPaged(image) && image.size != packPixel(vec2i(1)); level++) {
      image = nextLevel(image);
    }
  }
  let alphas = material.baseColor.a * transpose(loadVectors(attributes, ATTRIBUTE_COLOR, vec4f(1)))[3];
  let values = mat3x4f(vec4f(uvs[0], alphas.x, 1), vec4f(uvs[1], alphas.y, 1), vec4f(uvs[2], alphas.z, 1));
  let corners = cornerOffsets(objectViews[cluster.slot].clipFromObject, loadPositions(words, vertices), vec2f(anchorOf(triangle)));
  return CutOut(values * weightPlanes(corners), image, cutoff);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn prepareCutOuts(thread: Thread) {
  let index = threadIndex(thread);
  if index >= plan.work[QUEUE_LARGE_TRIANGLES].count {
    return;
  }
  let triangle = largeTriangles[index];
  let cluster = visibleClusters[candidates[triangle.id >> TRIANGLE_BITS]];
  if (cluster.descriptor & CLUSTER_CUT_OUT) == 0 {
    cutOuts[index].cutoff = 0;
  } else if isInHeap(cluster) {
    cutOuts[index] = cutOutOf(triangle, cluster);
  }
}
