// A small patch of a mesh: the unit of culling, and of everything after it.

const MAX_CLUSTER_VERTICES = 128u;
const MAX_CLUSTER_TRIANGLES = 128u;
// A triangle's id is its cluster's candidate number, followed by this many bits of its own.
const TRIANGLE_BITS = 7u;
// An address is a heap, followed by this many bits that count words within it.
const HEAP_BITS = 25u;

// A cluster's descriptor is its triangle count, its vertex count (a byte each), and these flags.
const CLUSTER_HAS_NORMALS = 0x10000u;
const CLUSTER_MIRRORED = 0x20000u;
// The normal cone says that every triangle is to be culled, but that test is switched off.
const CLUSTER_FACES_AWAY = 0x40000u;
const CLUSTER_SEE_THROUGH = 0x80000u;
const CLUSTER_HIGHLIGHTED = 0x100000u;
// These two, and CLUSTER_SEE_THROUGH, may come from its materials.
const CLUSTER_SINGLE_SIDED = 0x200000u;
const CLUSTER_CUT_OUT = 0x400000u;
// Its triangles stand for lines and points: see src/mesh/lines-and-points.ts.
const CLUSTER_HOLDS_LINES_AND_POINTS = 0x800000u;
// The top byte is its level of detail, 0 being exact.
const CLUSTER_LEVEL_SHIFT = 24u;

struct Cluster {
  boundingSphere: vec4f,
  coneAxis: vec3f,
  // Of the widest angle between the axis and a normal; 0 where the normals fit no cone.
  coneCosine: f32,
  // Of the group that was simplified to make this cluster, and of the one that replaces it.
  ownSphere: vec4f,
  parentSphere: vec4f,
  // Negative while the page of that first group is not there.
  ownError: f32,
  parentError: f32,
  address: u32,
  descriptor: u32,
}

// A cluster of one object that passed culling.
struct VisibleCluster {
  candidate: u32,
  slot: u32,
  address: u32,
  descriptor: u32,
}

// A triangle of the current batch.
struct TriangleRef {
  // The cluster's place in the batch, then TRIANGLE_BITS of the triangle's place in the cluster.
  place: u32,
  corners: u32,
}

fn triangleCount(cluster: VisibleCluster) -> u32 {
  return cluster.descriptor & 0xffu;
}

fn vertexCount(cluster: VisibleCluster) -> u32 {
  return (cluster.descriptor >> 8) & 0xffu;
}

fn holdsLinesAndPoints(cluster: VisibleCluster) -> bool {
  return (cluster.descriptor & CLUSTER_HOLDS_LINES_AND_POINTS) != 0;
}

fn triangleId(candidate: u32, place: u32) -> u32 {
  return candidate * MAX_CLUSTER_TRIANGLES + (place & (MAX_CLUSTER_TRIANGLES - 1));
}

// A triangle is one word: a byte for each corner's vertex, and a byte of inner edges.
fn cornerVertices(corners: u32) -> vec3u {
  return vec3u(corners, corners >> 8, corners >> 16) & vec3u(0xffu);
}

fn isInnerEdge(corners: u32, edge: u32) -> bool {
  return (corners & (0x1000000u << edge)) != 0;
}
