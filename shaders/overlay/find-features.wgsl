// A few threads a cluster: picks out the edges that are silhouettes, borders or creases.

#include "../common/batch.wgsl"
#include "../common/candidates.wgsl"
#include "../common/heap.wgsl"
#include "feature-edges.wgsl"

const PEN_BITS = vec3u(1, 2, 4);

// Packing turns a normal by less than this many radians.
const NORMAL_ROUNDING = 1e-4;

// The address of each stored cluster's block.
var<storage> edgeBlocks: array<u32>;

// 1 or -1 by the side that each face shows. One seen edge-on has 0, and so a silhouette on both sides.
fn facings(normals: mat2x3f, toEye: vec3f) -> vec2f {
  let along = toEye * normals;
  return select(vec2f(), sign(along), along * along > vec2f(NORMAL_ROUNDING * NORMAL_ROUNDING * dot(toEye, toEye)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn findFeatures(thread: Thread) {
  let share = shareOf(thread);
  let cluster = share.cluster;
  if share.isIdle | holdsLinesAndPoints(cluster) {
    return;
  }
  let address = edgeBlocks[storedCluster(cluster.candidate, cluster.slot)];
  if !holdsAddress(address) {
    return;
  }
  let block = wordAt(address);
  let count = heap[block] & 0xffffu;
  let positions = block + 1;
  let edges = positions + 3 * (heap[block] >> 16);
  let eye = eyeInObject(objectViews[cluster.slot].clipFromObject);

  let isUsed = vec4f(penWidth(PEN_MATERIAL), penWidth(PEN_CREASE), penWidth(PEN_BORDER), penWidth(PEN_SILHOUETTE)) > vec4f();
  let usedPens = select(vec4u(), vec4u(PEN_MATERIAL, PEN_CREASE, PEN_BORDER, PEN_SILHOUETTE), isUsed);
  let creaseCosine = pens.creaseCosine - 2 * NORMAL_ROUNDING;
  let creaseSteps = u32(acos(max(creaseCosine, -1)) / EDGE_FLATNESS_RADIANS) + 1;
  let maxFlatness = EDGE_MAX_FLATNESS - min(creaseSteps, EDGE_MAX_FLATNESS);

  // Few edges are features. They are only noted at first, by the bits of their pens, so that the lanes queue theirs together.
  let edgesPerRound = ITEMS_PER_THREAD * THREADS_PER_CLUSTER;
  for (var firstEdge = share.first; firstEdge < count; firstEdge += edgesPerRound) {
    var penBits = vec3u();
    var bit = 1u;
    for (var edge = firstEdge; edge < min(count, firstEdge + edgesPerRound); edge += THREADS_PER_CLUSTER) {
      let at = edges + EDGE_WORDS * edge;
      let word = heap[at];
      let normals = mat2x3f(unpackNormal(heap[at + 1]), unpackNormal(heap[at + 2]));
      let sides = facings(normals, eye.xyz - eye.w * loadVector(positions + 3 * cornerVertices(word).x));
      let isFolded = ((word & EDGE_IS_JUNCTION) != 0) | (dot(normals[0], normals[1]) < creaseCosine);
      let isCrease = isFolded & ((word >> EDGE_FLATNESS_SHIFT) <= maxFlatness);
      let applies = vec4((word & EDGE_PARTS_MATERIALS) != 0, isCrease, (word & EDGE_IS_BORDER) != 0, sides.x != sides.y);
      let choices = select(vec4u(), usedPens, applies);
      let pen = max(max(choices.x, choices.y), max(choices.z, choices.w));
      penBits |= select(vec3u(), vec3u(bit), (vec3u(pen) & PEN_BITS) != vec3u());
      bit += bit;
    }

    for (var noted = penBits.x | penBits.y | penBits.z; noted != 0; noted &= noted - 1) {
      let turn = firstTrailingBit(noted);
      let bytes = cornerVertices(heap[edges + EDGE_WORDS * (firstEdge + turn * THREADS_PER_CLUSTER)]);
      let pen = dot((penBits >> vec3u(turn)) & vec3u(1), PEN_BITS);
      let ends = mat2x3f(loadVector(positions + 3 * bytes.x), loadVector(positions + 3 * bytes.y));
      queueFeatureEdge(FeatureEdge(ends[0], cluster.slot, ends[1], pen, triangleId(cluster.candidate, bytes.z)));
    }
  }
}
