// What a triangle's material, textures and vertex colours make of a point on it.

#include "../common/material.wgsl"
#include "../common/weights.wgsl"
#include "surface.wgsl"

override HAS_TEXTURES: bool;

struct Appearance {
  surface: Surface,
  emissive: vec3f,
  alpha: f32,
  isUnlit: bool,
}

// The image's axes come from the triangle itself, so a mesh needs no tangents. `edges` are in the world.
// After Schüler, "Normal Mapping Without Precomputed Tangents" (2006).
fn bentNormal(smoothNormal: vec3f, bend: vec3f, edges: mat2x3f, uvs: mat3x2f) -> vec3f {
  let normal = direction(smoothNormal);
  let first = uvs[1] - uvs[0];
  let second = uvs[2] - uvs[0];
  let turn = sign(first.x * second.y - second.x * first.y);
  let right = direction(edges * vec2f(second.y, -first.y)) * turn;
  let up = direction(edges * vec2f(second.x, -first.x)) * turn;
  return mat3x3f(direction(right - normal * dot(normal, right)), direction(up - normal * dot(normal, up)), normal) * bend;
}

// `plain` is the surface without its material. `edges` are turned round if its back is seen.
fn appearanceOf(plain: Surface, cluster: VisibleCluster, vertices: vec3u, weights: Weights, edges: mat2x3f) -> Appearance {
  let attributes = loadAttributes(cluster, vertices);
  let material = &materials[attributes.material];
  var surface = plain;

  var texels = array(vec4f(1), vec4f(1), vec4f(1), vec4f(1));
  if HAS_TEXTURES {
    for (var bits = material.textureBits; bits != 0; bits &= bits - 1) {
      let slot = firstTrailingBit(bits);
      let uvs = imageUvs(material.textures[slot], attributes.uvs);
      let fromFirst = mat3x2f(vec2f(), uvs[1] - uvs[0], uvs[2] - uvs[0]);
      texels[slot] = sampleImage(material.textures[slot].image, uvs[0] + fromFirst * weights.atPixel, fromFirst * weights.slopes);
    }
    if (material.textureBits & (1u << TEXTURE_NORMAL)) != 0 {
      let bend = (2 * texels[TEXTURE_NORMAL].xyz - 1) * vec3f(vec2f(material.normalScale), 1);
      surface.normal = bentNormal(plain.normal, bend, edges, imageUvs(material.textures[TEXTURE_NORMAL], attributes.uvs));
    }
  }

  let hasOwnColor = (objects[cluster.slot].flags & OBJECT_HAS_COLOR) != 0;
  let factor = vec4f(select(material.baseColor.rgb, plain.color, hasOwnColor), material.baseColor.a);
  let color = factor * texels[TEXTURE_BASE_COLOR] * (attributes.colors * weights.atPixel);
  surface.color = color.rgb;
  surface.metallic = material.metallic * texels[TEXTURE_METALLIC_ROUGHNESS].b;
  surface.roughness = material.roughness * texels[TEXTURE_METALLIC_ROUGHNESS].g;
  return Appearance(
    surface,
    material.emissive * texels[TEXTURE_EMISSIVE].rgb,
    select(1, color.a, (material.flags & MATERIAL_BLENDS) != 0),
    (material.flags & MATERIAL_UNLIT) != 0,
  );
}
