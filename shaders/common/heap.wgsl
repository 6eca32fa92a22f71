// One buffer of geometry. A pass that reads geometry runs once for each heap, and leaves the
// clusters of other heaps alone. A cluster's words are its triangles, positions, and any normals
// and attributes.

#include "cluster.wgsl"

// Word 0 holds the heap's own number.
var<storage> heap: array<u32>;

struct ClusterWords {
  triangles: u32,
  positions: u32,
  normals: u32,
}

fn holdsAddress(address: u32) -> bool {
  return address >> HEAP_BITS == heap[0];
}

fn wordAt(address: u32) -> u32 {
  return address & ((1u << HEAP_BITS) - 1);
}

fn isInHeap(cluster: VisibleCluster) -> bool {
  return holdsAddress(cluster.address);
}

fn clusterWords(cluster: VisibleCluster) -> ClusterWords {
  let triangles = wordAt(cluster.address);
  let positions = triangles + triangleCount(cluster);
  return ClusterWords(triangles, positions, positions + 3 * vertexCount(cluster));
}

fn loadVector(at: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(heap[at], heap[at + 1], heap[at + 2]));
}

fn loadPosition(words: ClusterWords, vertex: u32) -> vec3f {
  return loadVector(words.positions + 3 * vertex);
}

fn loadPositions(words: ClusterWords, vertices: vec3u) -> mat3x3f {
  return mat3x3f(loadPosition(words, vertices.x), loadPosition(words, vertices.y), loadPosition(words, vertices.z));
}

fn loadNormal(words: ClusterWords, vertex: u32) -> vec3f {
  return unpackNormal(heap[words.normals + vertex]);
}

// Octahedral, as in src/mesh/normals.ts. The word 0 stands for no normal.
fn unpackNormal(word: u32) -> vec3f {
  let folded = unpack2x16unorm(word) * 2 - 1;
  let z = 1 - abs(folded.x) - abs(folded.y);
  let xy = folded - sign(folded) * max(-z, 0);
  return select(normalize(vec3f(xy, z)), vec3f(), word == 0);
}
