// What only the studio look shows of a material, as glTF's extensions have it.

#include "../shade/appearance.wgsl"

override HAS_FINISH_TEXTURES: bool;
override HAS_CLEARCOAT: bool;
override HAS_SHEEN: bool;
override HAS_TRANSMISSION: bool;

struct Finish {
  // The share of the environment's light that arrives.
  occlusion: f32,
  // Of the dielectric: head-on, and at a grazing angle.
  reflectance: vec3f,
  specular: f32,
  clearcoat: f32,
  clearcoatRoughness: f32,
  // Of unit length.
  clearcoatNormal: vec3f,
  sheenColor: vec3f,
  sheenRoughness: f32,
  transmission: f32,
  // In the object's units.
  thickness: f32,
}

const NO_FINISH = Finish(1, vec3f(DIELECTRIC_REFLECTANCE), 1, 0, 0, vec3f(), vec3f(), 0, 0, 0);

fn finishTexture(number: u32, slot: u32) -> Texture {
  let rank = countOneBits((materials[number].textureBits % (1u << slot)) >> PLAIN_TEXTURES);
  return materials[materials[number].moreTextures + rank / PLAIN_TEXTURES].textures[rank % PLAIN_TEXTURES];
}

fn finishOf(mapping: Mapping) -> Finish {
  let number = mapping.attributes.material;
  let material = &materials[number];
  const one = vec4f(1);
  var texels = array<vec4f, TEXTURE_COUNT>(one, one, one, one, one, one, one, one, one, one, one, one, one, one);
  var clearcoatNormal = mapping.normal;
  if HAS_FINISH_TEXTURES {
    for (var bits = material.textureBits & ~((1u << PLAIN_TEXTURES) - 1); bits != 0; bits &= bits - 1) {
      let slot = firstTrailingBit(bits);
      texels[slot] = texelOf(finishTexture(number, slot), mapping);
    }
    if HAS_CLEARCOAT && (material.textureBits & (1u << TEXTURE_CLEARCOAT_NORMAL)) != 0 {
      let texture = finishTexture(number, TEXTURE_CLEARCOAT_NORMAL);
      clearcoatNormal = bentNormal(texture, mapping, texels[TEXTURE_CLEARCOAT_NORMAL].xyz, material.clearcoatNormalScale);
    }
  }

  let amplitude = (material.ior - 1) / (material.ior + 1);
  let specular = material.specular * texels[TEXTURE_SPECULAR].a;
  return Finish(
    mix(1, texels[TEXTURE_OCCLUSION].r, material.occlusionStrength),
    saturate(amplitude * amplitude * material.specularColor * texels[TEXTURE_SPECULAR_COLOR].rgb) * specular,
    specular,
    material.clearcoat * texels[TEXTURE_CLEARCOAT].r,
    material.clearcoatRoughness * texels[TEXTURE_CLEARCOAT_ROUGHNESS].g,
    direction(clearcoatNormal),
    material.sheenColor * texels[TEXTURE_SHEEN_COLOR].rgb,
    material.sheenRoughness * texels[TEXTURE_SHEEN_ROUGHNESS].a,
    material.transmission * texels[TEXTURE_TRANSMISSION].r,
    material.thickness * texels[TEXTURE_THICKNESS].g,
  );
}
