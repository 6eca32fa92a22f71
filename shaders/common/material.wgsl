// Materials, and the attributes that vertices may have beside their normals.

#include "object.wgsl"
#include "heap.wgsl"
#include "texture.wgsl"

// In the order of TEXTURE_SLOTS in src/mesh/material.ts.
const TEXTURE_BASE_COLOR = 0u;
const TEXTURE_NORMAL = 1u;
const TEXTURE_METALLIC_ROUGHNESS = 2u;
const TEXTURE_EMISSIVE = 3u;
const TEXTURE_COUNT = 4u;

const MATERIAL_UNLIT = 1u;
const MATERIAL_BLENDS = 2u;

// What each vertex of a mesh has after its cluster's normals, in this order.

// One word: the material's number in the mesh, below the flags that it gives a cluster's descriptor.
const ATTRIBUTE_MATERIAL = 1u;
// Two floats.
const ATTRIBUTE_UV = 2u;
// Linear red, green, blue and alpha, 16 bits each.
const ATTRIBUTE_COLOR = 4u;

const MATERIAL_NUMBER_BITS = 24u;

struct Texture {
  transform: mat3x2f,
  image: TiledImage,
}

struct Material {
  baseColor: vec4f,
  emissive: vec3f,
  metallic: f32,
  roughness: f32,
  normalScale: f32,
  alphaCutoff: f32,
  flags: u32,
  // A bit for each of the textures that it has.
  textureBits: u32,
  textures: array<Texture, TEXTURE_COUNT>,
}

var<storage> materials: array<Material>;
var<storage> objects: array<Object>;

// Of a triangle, with a column for each corner.
struct Attributes {
  material: u32,
  uvs: mat3x2f,
  colors: mat3x4f,
}

fn loadUv(at: u32) -> vec2f {
  return bitcast<vec2f>(vec2u(heap[at], heap[at + 1]));
}

fn loadColor(at: u32) -> vec4f {
  return vec4f(unpack2x16unorm(heap[at]), unpack2x16unorm(heap[at + 1]));
}

fn loadAttributes(cluster: VisibleCluster, vertices: vec3u) -> Attributes {
  let has = (vec3u(objects[cluster.slot].attributes) & vec3u(ATTRIBUTE_MATERIAL, ATTRIBUTE_UV, ATTRIBUTE_COLOR)) != vec3u();
  let widths = select(vec3u(), vec3u(1, 2, 2), has);
  let first = clusterWords(cluster).normals + select(0, vertexCount(cluster), (cluster.descriptor & CLUSTER_HAS_NORMALS) != 0);
  let rows = first + vertices * (widths.x + widths.y + widths.z);

  var attributes = Attributes(objects[cluster.slot].firstMaterial, mat3x2f(), mat3x4f(vec4f(1), vec4f(1), vec4f(1)));
  if has.x {
    attributes.material += heap[rows.x] & ((1u << MATERIAL_NUMBER_BITS) - 1);
  }
  if has.y {
    let at = rows + widths.x;
    attributes.uvs = mat3x2f(loadUv(at.x), loadUv(at.y), loadUv(at.z));
  }
  if has.z {
    let at = rows + widths.x + widths.y;
    attributes.colors = mat3x4f(loadColor(at.x), loadColor(at.y), loadColor(at.z));
  }
  return attributes;
}

// Where the corners lie in a texture's image.
fn imageUvs(texture: Texture, uvs: mat3x2f) -> mat3x2f {
  return texture.transform * mat3x3f(vec3f(uvs[0], 1), vec3f(uvs[1], 1), vec3f(uvs[2], 1));
}
