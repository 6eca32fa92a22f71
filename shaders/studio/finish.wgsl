// What only the studio look shows of a material, as glTF's extensions have it.

#include "../shade/appearance.wgsl"

override HAS_FINISH: bool;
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

fn finishOf(mapping: Mapping) -> Finish {
  let material = &materials[mapping.attributes.material];
  let amplitude = (material.ior - 1) / (material.ior + 1);
  var finish = Finish(
    1,
    amplitude * amplitude * material.specularColor,
    material.specular,
    material.clearcoat,
    material.clearcoatRoughness,
    mapping.normal,
    material.sheenColor,
    material.sheenRoughness,
    material.transmission,
    material.thickness,
  );
  if HAS_FINISH_TEXTURES {
    var rank = 0u;
    for (var bits = material.textureBits & ~((1u << PLAIN_TEXTURES) - 1); bits != 0; bits &= bits - 1) {
      let texture = materials[material.moreTextures + rank / PLAIN_TEXTURES].textures[rank % PLAIN_TEXTURES];
      let texel = texelOf(texture, mapping);
      rank++;
      switch firstTrailingBit(bits) {
        case TEXTURE_OCCLUSION: { finish.occlusion = mix(1, texel.r, material.occlusionStrength); }
        case TEXTURE_CLEARCOAT: { finish.clearcoat *= texel.r; }
        case TEXTURE_CLEARCOAT_ROUGHNESS: { finish.clearcoatRoughness *= texel.g; }
        case TEXTURE_CLEARCOAT_NORMAL: { finish.clearcoatNormal = bentNormal(texture, mapping, texel.xyz, material.clearcoatNormalScale); }
        case TEXTURE_SHEEN_COLOR: { finish.sheenColor *= texel.rgb; }
        case TEXTURE_SHEEN_ROUGHNESS: { finish.sheenRoughness *= texel.a; }
        case TEXTURE_SPECULAR: { finish.specular *= texel.a; }
        case TEXTURE_SPECULAR_COLOR: { finish.reflectance *= texel.rgb; }
        case TEXTURE_TRANSMISSION: { finish.transmission *= texel.r; }
        case TEXTURE_THICKNESS, default: { finish.thickness *= texel.g; }
      }
    }
  }
  finish.reflectance = saturate(finish.reflectance) * finish.specular;
  finish.clearcoatNormal = direction(finish.clearcoatNormal);
  return finish;
}
