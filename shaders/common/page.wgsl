// One buffer of geometry. A pass that reads geometry runs once for each page, and leaves the
// clusters of other pages alone. A cluster's words are its triangles, positions, and any normals
// and attributes.

#include "cluster.wgsl"

// Word 0 holds the page's own number.
var<storage> page: array<u32>;

struct ClusterWords {
  triangles: u32,
  positions: u32,
  normals: u32,
}

fn holdsAddress(address: u32) -> bool {
  return address >> PAGE_BITS == page[0];
}

fn wordAt(address: u32) -> u32 {
  return address & ((1u << PAGE_BITS) - 1);
}

fn isInPage(cluster: VisibleCluster) -> bool {
  return holdsAddress(cluster.address);
}

fn clusterWords(cluster: VisibleCluster) -> ClusterWords {
  let triangles = wordAt(cluster.address);
  let positions = triangles + triangleCount(cluster);
  return ClusterWords(triangles, positions, positions + 3 * vertexCount(cluster));
}

fn loadVector(at: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(page[at], page[at + 1], page[at + 2]));
}

fn loadPosition(words: ClusterWords, vertex: u32) -> vec3f {
  return loadVector(words.positions + 3 * vertex);
}

fn loadPositions(words: ClusterWords, vertices: vec3u) -> mat3x3f {
  return mat3x3f(loadPosition(words, vertices.x), loadPosition(words, vertices.y), loadPosition(words, vertices.z));
}

fn loadNormal(words: ClusterWords, vertex: u32) -> vec3f {
  return unpackNormal(page[words.normals + vertex]);
}

// Octahedral, as in src/mesh/normals.ts. The word 0 stands for no normal.
fn unpackNormal(word: u32) -> vec3f {
  let folded = unpack2x16unorm(word) * 2 - 1;
  let z = 1 - abs(folded.x) - abs(folded.y);
  let xy = folded - sign(folded) * max(-z, 0);
  return select(normalize(vec3f(xy, z)), vec3f(), word == 0);
}
