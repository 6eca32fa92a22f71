// A few threads a cluster: picks out the edges that are silhouettes, borders or creases.

#include "shared/candidates.wgsl"
#include "shared/consumer.wgsl"
#include "shared/feature-edges.wgsl"
#include "shared/page.wgsl"

// A cluster's block of edges is a word with their count and, above 16 bits, that of its vertices; the
// positions; and three words an edge. Those are the packed normals of its two faces, after a word with a
// byte for each vertex, a byte for the first face's triangle, and these flags.
const EDGE_IS_BORDER = 0x1000000u;
const EDGE_PARTS_MATERIALS = 0x2000000u;
const EDGE_IS_JUNCTION = 0x4000000u;
const EDGE_WORDS = 3u;

// Packing turns a normal by less than this many radians.
const NORMAL_ROUNDING = 1e-4;

var<storage> visibleClusters: array<VisibleCluster>;
// The address of each stored cluster's block.
var<storage> edgeBlocks: array<u32>;

// 1 or -1 by the side that each face shows. One seen edge-on has 0, and so a silhouette on both sides.
fn facings(normals: mat2x3f, toEye: vec3f) -> vec2f {
  let along = toEye * normals;
  return select(vec2f(), sign(along), along * along > vec2f(NORMAL_ROUNDING * NORMAL_ROUNDING * dot(toEye, toEye)));
}

// The highest that applies and is in use, or 0.
fn penFor(word: u32, normals: mat2x3f, toEye: vec3f) -> u32 {
  let sides = facings(normals, toEye);
  let isCrease = ((word & EDGE_IS_JUNCTION) != 0) | (dot(normals[0], normals[1]) < pens.creaseCosine - 2 * NORMAL_ROUNDING);
  let applies = vec4((word & EDGE_PARTS_MATERIALS) != 0, isCrease, (word & EDGE_IS_BORDER) != 0, sides.x != sides.y);
  let isUsed = vec4f(penWidth(PEN_MATERIAL), penWidth(PEN_CREASE), penWidth(PEN_BORDER), penWidth(PEN_SILHOUETTE)) > vec4f();
  let choices = select(vec4u(), vec4u(PEN_MATERIAL, PEN_CREASE, PEN_BORDER, PEN_SILHOUETTE), applies & isUsed);
  return max(max(choices.x, choices.y), max(choices.z, choices.w));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let index = threadIndex(thread);
  let place = index / THREADS_PER_CLUSTER;
  if place >= plan.work[QUEUE_VISIBLE_CLUSTERS].count {
    return;
  }
  let cluster = visibleClusters[plan.partStart + place];
  let address = edgeBlocks[storedCluster(cluster.candidate, cluster.slot)];
  if holdsMarks(cluster) || address >> PAGE_BITS != page[0] {
    return;
  }
  let block = address & ((1u << PAGE_BITS) - 1);
  let count = page[block] & 0xffffu;
  let positions = block + 1;
  let edges = positions + 3 * (page[block] >> 16);
  let eye = eyeInObject(objectViews[cluster.slot].clipFromObject);

  for (var edge = index % THREADS_PER_CLUSTER; edge < count; edge += THREADS_PER_CLUSTER) {
    let at = edges + EDGE_WORDS * edge;
    let word = page[at];
    let bytes = cornerVertices(word);
    let start = loadVector(positions + 3 * bytes.x);
    let pen = penFor(word, mat2x3f(unpackNormal(page[at + 1]), unpackNormal(page[at + 2])), eye.xyz - eye.w * start);
    if pen != 0 {
      let end = loadVector(positions + 3 * bytes.y);
      queueFeatureEdge(FeatureEdge(start, cluster.slot, end, pen, triangleId(cluster.candidate, bytes.z)));
    }
  }
}
