// What a triangle's material, textures and vertex colours make of a point on it.

#include "../common/material.wgsl"
#include "../common/weights.wgsl"
#include "surface.wgsl"

override HAS_TEXTURES: bool;
override HAS_TANGENTS: bool;

// A point of a triangle, as textures see it. Vectors are in the world, and of any length.
struct Mapping {
  attributes: Attributes,
  weights: Weights,
  // Before any texture has bent it.
  normal: vec3f,
  // Turned round if its back is seen.
  edges: mat2x3f,
  // Towards the right and the top of an image, if the mesh says so.
  tangents: mat2x3f,
}

struct Appearance {
  surface: Surface,
  emissive: vec3f,
  alpha: f32,
  isUnlit: bool,
  mapping: Mapping,
}

fn texelOf(texture: Texture, mapping: Mapping) -> vec4f {
  let uvs = imageUvs(texture, mapping.attributes);
  let fromFirst = mat3x2f(vec2f(), uvs[1] - uvs[0], uvs[2] - uvs[0]);
  return sampleImage(texture.image, uvs[0] + fromFirst * mapping.weights.atPixel, fromFirst * mapping.weights.slopes);
}

// Without tangents, the image's axes come from the triangle itself. After Schüler, "Normal Mapping Without
// Precomputed Tangents" (2006).
fn bentNormal(texture: Texture, mapping: Mapping, texel: vec3f, scale: f32) -> vec3f {
  let normal = direction(mapping.normal);
  let uvs = imageUvs(texture, mapping.attributes);
  let first = uvs[1] - uvs[0];
  let second = uvs[2] - uvs[0];
  let turn = sign(first.x * second.y - second.x * first.y);
  var right = direction(mapping.edges * vec2f(second.y, -first.y)) * turn;
  var up = direction(mapping.edges * vec2f(second.x, -first.x)) * turn;
  if HAS_TANGENTS && any(mapping.tangents[1] != vec3f()) {
    right = mapping.tangents[0];
    up = mapping.tangents[1];
  }
  let bend = (2 * texel - 1) * vec3f(vec2f(scale), 1);
  return mat3x3f(direction(right - normal * dot(normal, right)), direction(up - normal * dot(normal, up)), normal) * bend;
}

// As in glTF. `side` is -1 where the back is seen.
fn tangentsOf(cluster: VisibleCluster, mapping: Mapping, side: f32) -> mat2x3f {
  if (mapping.attributes.flags & ATTRIBUTE_TANGENT) == 0 {
    return mat2x3f();
  }
  let stored = loadVectors(mapping.attributes, ATTRIBUTE_TANGENT, vec4f()) * mapping.weights.atPixel;
  let own = stored * (65535 / f32(TANGENT_ZERO)) - 1;
  let tangent = direction((vec4f(own.xyz, 0) * objects[cluster.slot].rows).xyz);
  let handedness = round(own.w) * select(1.0, -1.0, (cluster.descriptor & CLUSTER_MIRRORED) != 0);
  return mat2x3f(tangent * side, cross(direction(mapping.normal), tangent) * handedness);
}

// `plain` is the surface without its material.
fn appearanceOf(plain: Surface, cluster: VisibleCluster, vertices: vec3u, weights: Weights, edges: mat2x3f, side: f32) -> Appearance {
  let attributes = loadAttributes(cluster, vertices);
  let material = &materials[attributes.material];
  var surface = plain;
  var mapping = Mapping(attributes, weights, plain.normal, edges * side, mat2x3f());
  if HAS_TANGENTS {
    mapping.tangents = tangentsOf(cluster, mapping, side);
  }

  var texels = array(vec4f(1), vec4f(1), vec4f(1), vec4f(1));
  if HAS_TEXTURES {
    for (var bits = material.textureBits % (1u << PLAIN_TEXTURES); bits != 0; bits &= bits - 1) {
      let slot = firstTrailingBit(bits);
      texels[slot] = texelOf(material.textures[slot], mapping);
    }
    if (material.textureBits & (1u << TEXTURE_NORMAL)) != 0 {
      surface.normal = bentNormal(material.textures[TEXTURE_NORMAL], mapping, texels[TEXTURE_NORMAL].xyz, material.normalScale);
    }
  }

  let hasOwnColor = (objects[cluster.slot].flags & OBJECT_HAS_COLOR) != 0;
  let factor = vec4f(select(material.baseColor.rgb, plain.color, hasOwnColor), material.baseColor.a);
  let color = factor * texels[TEXTURE_BASE_COLOR] * (loadVectors(attributes, ATTRIBUTE_COLOR, vec4f(1)) * weights.atPixel);
  surface.color = color.rgb;
  surface.metallic = material.metallic * texels[TEXTURE_METALLIC_ROUGHNESS].b;
  surface.roughness = material.roughness * texels[TEXTURE_METALLIC_ROUGHNESS].g;
  return Appearance(
    surface,
    material.emissive * texels[TEXTURE_EMISSIVE].rgb,
    select(1, color.a, (material.flags & MATERIAL_BLENDS) != 0),
    (material.flags & MATERIAL_UNLIT) != 0,
    mapping,
  );
}
