// A thread a large triangle: if its material cuts holes, works out how uv and alpha run across the screen.

#include "../common/material.wgsl"
#include "../common/queues.wgsl"
#include "../common/weights.wgsl"
#include "cut-out.wgsl"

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
  let uvs = imageUvs(texture, attributes.uvs);
  let alphas = material.baseColor.a * transpose(attributes.colors)[3];
  let values = mat3x4f(vec4f(uvs[0], alphas.x, 1), vec4f(uvs[1], alphas.y, 1), vec4f(uvs[2], alphas.z, 1));
  let corners = cornerOffsets(objectViews[cluster.slot].clipFromObject, loadPositions(words, vertices), vec2f(anchorOf(triangle)));
  return CutOut(values * weightPlanes(corners), texture.image, material.alphaCutoff);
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
