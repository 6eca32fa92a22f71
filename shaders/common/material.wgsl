// Materials, and the attributes that vertices may have beside their normals.

#include "object.wgsl"
#include "heap.wgsl"
#include "texture.wgsl"

// In the order of TEXTURE_SLOTS in src/mesh/material.ts.
const TEXTURE_BASE_COLOR = 0u;
const TEXTURE_NORMAL = 1u;
const TEXTURE_METALLIC_ROUGHNESS = 2u;
const TEXTURE_EMISSIVE = 3u;
const TEXTURE_OCCLUSION = 4u;
const TEXTURE_CLEARCOAT = 5u;
const TEXTURE_CLEARCOAT_ROUGHNESS = 6u;
const TEXTURE_CLEARCOAT_NORMAL = 7u;
const TEXTURE_SHEEN_COLOR = 8u;
const TEXTURE_SHEEN_ROUGHNESS = 9u;
const TEXTURE_SPECULAR = 10u;
const TEXTURE_SPECULAR_COLOR = 11u;
const TEXTURE_TRANSMISSION = 12u;
const TEXTURE_THICKNESS = 13u;
// A material has a place for each of the first so many. Of the others, it pays only for those that it has.
const PLAIN_TEXTURES = 4u;

const MATERIAL_UNLIT = 1u;
const MATERIAL_BLENDS = 2u;

// What each vertex of a mesh has after its cluster's normals, in this order.

// One word: the material's number in the mesh, below the flags that it gives a cluster's descriptor.
const ATTRIBUTE_MATERIAL = 1u;
// Two floats.
const ATTRIBUTE_UV = 2u;
// Linear red, green, blue and alpha, 16 bits each.
const ATTRIBUTE_COLOR = 4u;
// Two floats.
const ATTRIBUTE_SECOND_UV = 8u;
// x, y, z and handedness, 16 bits each, of which TANGENT_ZERO stands for 0 and twice that for 1.
const ATTRIBUTE_TANGENT = 16u;
const TANGENT_ZERO = 511u;

const MATERIAL_NUMBER_BITS = 24u;

struct Texture {
  transform: mat3x2f,
  image: TiledImage,
  // The attribute that it is read by.
  uvs: u32,
}

struct Material {
  baseColor: vec4f,
  emissive: vec3f,
  metallic: f32,
  roughness: f32,
  normalScale: f32,
  // 0 unless it cuts holes.
  alphaCutoff: f32,
  flags: u32,
  // A bit for each of the textures that it has.
  textureBits: u32,
  // The first of the records that are nothing but places for its other textures, which fill them in order.
  moreTextures: u32,
  occlusionStrength: f32,
  ior: f32,
  sheenColor: vec3f,
  sheenRoughness: f32,
  specularColor: vec3f,
  specular: f32,
  // For each unit of distance, in the natural logarithm of the light that is left.
  absorption: vec3f,
  thickness: f32,
  transmission: f32,
  clearcoat: f32,
  clearcoatRoughness: f32,
  clearcoatNormalScale: f32,
  textures: array<Texture, PLAIN_TEXTURES>,
}

var<storage> materials: array<Material>;
var<storage> objects: array<Object>;

// Where a triangle's attributes are.
struct Attributes {
  material: u32,
  flags: u32,
  // The first word of each corner's.
  rows: vec3u,
}

fn loadUv(at: u32) -> vec2f {
  return bitcast<vec2f>(vec2u(heap[at], heap[at + 1]));
}

fn loadHalfWords(at: u32) -> vec4f {
  return vec4f(unpack2x16unorm(heap[at]), unpack2x16unorm(heap[at + 1]));
}

fn wordsOfAttributes(flags: u32) -> u32 {
  return 2 * countOneBits(flags) - (flags & ATTRIBUTE_MATERIAL);
}

fn loadAttributes(cluster: VisibleCluster, vertices: vec3u) -> Attributes {
  let flags = objects[cluster.slot].attributes;
  let first = clusterWords(cluster).normals + select(0, vertexCount(cluster), (cluster.descriptor & CLUSTER_HAS_NORMALS) != 0);
  var attributes = Attributes(objects[cluster.slot].firstMaterial, flags, first + vertices * wordsOfAttributes(flags));
  if (flags & ATTRIBUTE_MATERIAL) != 0 {
    attributes.material += heap[attributes.rows.x] & ((1u << MATERIAL_NUMBER_BITS) - 1);
  }
  return attributes;
}

fn placesOf(attributes: Attributes, flag: u32) -> vec3u {
  return attributes.rows + wordsOfAttributes(attributes.flags & (flag - 1));
}

// Colours or tangents, with a column for each corner. Numbers run from 0 to 1.
fn loadVectors(attributes: Attributes, flag: u32, blank: vec4f) -> mat3x4f {
  if (attributes.flags & flag) == 0 {
    return mat3x4f(blank, blank, blank);
  }
  let at = placesOf(attributes, flag);
  return mat3x4f(loadHalfWords(at.x), loadHalfWords(at.y), loadHalfWords(at.z));
}

// Where the corners lie in a texture's image.
fn imageUvs(texture: Texture, attributes: Attributes) -> mat3x2f {
  let at = placesOf(attributes, texture.uvs);
  return texture.transform * mat3x3f(vec3f(loadUv(at.x), 1), vec3f(loadUv(at.y), 1), vec3f(loadUv(at.z), 1));
}
