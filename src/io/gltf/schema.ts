// What is read of glTF 2.0, with its defaults. glTF-Transform trusts its input, so this comes first.

import { type FileReport, quote } from '../file-report.ts';
import {
  choice,
  dispensable,
  flag,
  InvalidValue,
  indexIn,
  label,
  listOf,
  maybe,
  objectOf,
  or,
  real,
  tableOf,
  text,
  vector,
  whole,
} from '../json-checks.ts';
import { INTERPOLATIONS } from '../motion.ts';

const SUPPORTED_EXTENSIONS = [
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_webp',
  'KHR_draco_mesh_compression',
  'KHR_lights_punctual',
  'KHR_materials_clearcoat',
  'KHR_materials_emissive_strength',
  'KHR_materials_ior',
  'KHR_materials_pbrSpecularGlossiness',
  'KHR_materials_sheen',
  'KHR_materials_specular',
  'KHR_materials_transmission',
  'KHR_materials_unlit',
  'KHR_materials_variants',
  'KHR_materials_volume',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_node_visibility',
  'KHR_texture_basisu',
  'KHR_texture_transform',
];

const accessorIndex = indexIn('accessors');
const viewIndex = indexIn('bufferViews');
const nodeIndex = indexIn('nodes');
const byteOffset = or(whole, 0);

const accessor = objectOf({
  bufferView: maybe(viewIndex),
  byteOffset,
  componentType: choice(5120, 5121, 5122, 5123, 5125, 5126),
  normalized: or(flag, false),
  count: whole,
  type: choice('SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4'),
  sparse: maybe(
    objectOf({
      count: whole,
      indices: objectOf({ bufferView: viewIndex, byteOffset, componentType: choice(5121, 5123, 5125) }),
      values: objectOf({ bufferView: viewIndex, byteOffset }),
    }),
  ),
});

const byteRange = { buffer: indexIn('buffers'), byteOffset, byteLength: whole };
const meshopt = maybe(
  objectOf({
    ...byteRange,
    byteStride: whole,
    count: whole,
    mode: choice('ATTRIBUTES', 'TRIANGLES', 'INDICES'),
    filter: or(choice('NONE', 'OCTAHEDRAL', 'QUATERNION', 'EXPONENTIAL', 'COLOR'), 'NONE'),
  }),
);
const bufferView = objectOf({
  ...byteRange,
  byteStride: maybe(whole),
  extensions: objectOf({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }),
});

const primitive = objectOf({
  attributes: tableOf(accessorIndex),
  indices: maybe(accessorIndex),
  // The model draws without a material, texture, image or sampler, so their indices are checked on use.
  material: maybe(real),
  mode: or(choice(0, 1, 2, 3, 4, 5, 6), 4),
  targets: listOf(tableOf(accessorIndex)),
  extensions: objectOf({
    KHR_draco_mesh_compression: maybe(objectOf({ bufferView: viewIndex, attributes: tableOf(whole) })),
    KHR_materials_variants: dispensable(
      objectOf({ mappings: listOf(objectOf({ material: indexIn('materials'), variants: listOf(whole) })) }),
    ),
  }),
});

const textureUse = maybe(
  objectOf({
    index: real,
    texCoord: or(whole, 0),
    scale: or(real, 1),
    strength: or(real, 1),
    extensions: objectOf({
      KHR_texture_transform: maybe(
        objectOf({
          offset: or(vector(2), [0, 0]),
          rotation: or(real, 0),
          scale: or(vector(2), [1, 1]),
          texCoord: maybe(whole),
        }),
      ),
    }),
  }),
);

const factor = maybe(real);
const color = maybe(vector(3));

const material = objectOf({
  name: label,
  pbrMetallicRoughness: objectOf({
    baseColorFactor: or(listOf(real), []),
    baseColorTexture: textureUse,
    metallicFactor: or(real, 1),
    roughnessFactor: or(real, 1),
    metallicRoughnessTexture: textureUse,
  }),
  normalTexture: textureUse,
  occlusionTexture: dispensable(textureUse),
  emissiveFactor: or(listOf(real), []),
  emissiveTexture: textureUse,
  alphaMode: or(text, 'OPAQUE'),
  alphaCutoff: or(real, 0.5),
  doubleSided: or(flag, false),
  extensions: objectOf({
    KHR_materials_clearcoat: dispensable(
      objectOf({
        clearcoatFactor: factor,
        clearcoatTexture: textureUse,
        clearcoatRoughnessFactor: factor,
        clearcoatRoughnessTexture: textureUse,
        clearcoatNormalTexture: textureUse,
      }),
    ),
    KHR_materials_sheen: dispensable(
      objectOf({
        sheenColorFactor: color,
        sheenColorTexture: textureUse,
        sheenRoughnessFactor: factor,
        sheenRoughnessTexture: textureUse,
      }),
    ),
    KHR_materials_specular: dispensable(
      objectOf({
        specularFactor: factor,
        specularTexture: textureUse,
        specularColorFactor: color,
        specularColorTexture: textureUse,
      }),
    ),
    KHR_materials_ior: dispensable(objectOf({ ior: factor })),
    KHR_materials_transmission: dispensable(
      objectOf({ transmissionFactor: factor, transmissionTexture: textureUse }),
    ),
    KHR_materials_volume: dispensable(
      objectOf({
        thicknessFactor: factor,
        thicknessTexture: textureUse,
        attenuationColor: color,
        attenuationDistance: factor,
      }),
    ),
    KHR_materials_unlit: maybe(objectOf({})),
    KHR_materials_emissive_strength: objectOf({ emissiveStrength: or(real, 1) }),
    KHR_materials_pbrSpecularGlossiness: maybe(
      objectOf({
        diffuseFactor: or(listOf(real), []),
        diffuseTexture: textureUse,
        glossinessFactor: or(real, 1),
      }),
    ),
  }),
});

const node = objectOf({
  name: label,
  children: listOf(nodeIndex),
  matrix: maybe(vector(16)),
  translation: maybe(vector(3)),
  rotation: maybe(vector(4)),
  scale: maybe(vector(3)),
  mesh: maybe(indexIn('meshes')),
  skin: maybe(indexIn('skins')),
  camera: maybe(indexIn('cameras')),
  weights: maybe(listOf(real)),
  extensions: objectOf({
    EXT_mesh_gpu_instancing: objectOf({ attributes: tableOf(accessorIndex) }),
    KHR_node_visibility: objectOf({ visible: or(flag, true) }),
    KHR_lights_punctual: maybe(dispensable(objectOf({ light: whole }))),
  }),
});

const planes = { znear: or(real, 0), zfar: or(real, Infinity) };
const camera = objectOf({
  name: label,
  perspective: maybe(objectOf({ ...planes, yfov: or(real, 0), aspectRatio: maybe(real) })),
  orthographic: maybe(objectOf({ ...planes, xmag: or(real, 0), ymag: or(real, 0) })),
});

const light = objectOf({
  type: choice('directional', 'point', 'spot'),
  color: or(vector(3), [1, 1, 1]),
  intensity: or(real, 1),
  range: maybe(real),
  spot: objectOf({ innerConeAngle: or(real, 0), outerConeAngle: or(real, Math.PI / 4) }),
});

const animation = objectOf({
  name: label,
  channels: listOf(objectOf({ sampler: whole, target: objectOf({ node: maybe(nodeIndex), path: text }) })),
  samplers: listOf(
    objectOf({
      input: accessorIndex,
      output: accessorIndex,
      interpolation: or(choice(...INTERPOLATIONS), 'LINEAR'),
    }),
  ),
});

const preamble = objectOf({
  asset: maybe(objectOf({ version: label, minVersion: label })),
  extensionsUsed: listOf(text),
  extensionsRequired: listOf(text),
});

const body = objectOf({
  buffers: listOf(objectOf({ uri: maybe(text) })),
  bufferViews: listOf(bufferView),
  accessors: listOf(accessor),
  images: listOf(objectOf({ uri: maybe(text), bufferView: maybe(whole) })),
  samplers: listOf(objectOf({ wrapS: maybe(real), wrapT: maybe(real), magFilter: maybe(real) })),
  textures: listOf(
    objectOf({
      source: maybe(real),
      sampler: maybe(real),
      extensions: objectOf({
        EXT_texture_webp: objectOf({ source: maybe(real) }),
        KHR_texture_basisu: objectOf({ source: maybe(real) }),
      }),
    }),
  ),
  materials: listOf(material),
  meshes: listOf(objectOf({ name: label, primitives: listOf(primitive), weights: listOf(real) })),
  skins: listOf(objectOf({ joints: listOf(nodeIndex), inverseBindMatrices: maybe(accessorIndex) })),
  cameras: listOf(camera),
  nodes: listOf(node),
  scenes: listOf(objectOf({ nodes: listOf(nodeIndex) })),
  scene: maybe(indexIn('scenes')),
  animations: dispensable(listOf(dispensable(animation))),
  extensions: dispensable(
    objectOf({
      KHR_lights_punctual: dispensable(objectOf({ lights: listOf(light) })),
      KHR_materials_variants: dispensable(objectOf({ variants: listOf(objectOf({ name: label })) })),
    }),
  ),
});

export type Gltf = ReturnType<typeof body>;
export type GltfAccessor = ReturnType<typeof accessor>;
export type GltfPrimitive = ReturnType<typeof primitive>;
export type GltfNode = ReturnType<typeof node>;
export type GltfMaterial = ReturnType<typeof material>;
export type GltfLight = ReturnType<typeof light>;
export type GltfAnimation = ReturnType<typeof animation>;
export type GltfTextureUse = ReturnType<typeof textureUse>;

/** What a primitive that names no material has. */
export const DEFAULT_MATERIAL = material({}, '', {});

function checkPreamble(
  { asset, extensionsUsed, extensionsRequired }: ReturnType<typeof preamble>,
  report: FileReport,
): void {
  if (!asset) throw report.error('this is a JSON file, but not glTF: it has no "asset"');
  if (!/^2(\.|$)/.test(asset.version)) {
    throw report.error(`this is glTF of version ${quote(asset.version)}; only 2 can be read`);
  }
  if (Number.parseFloat(asset.minVersion) > 2) {
    throw report.error(`the file requires glTF ${quote(asset.minVersion)}; only 2.0 can be read`);
  }
  const isLacking = (name: string): boolean => !SUPPORTED_EXTENSIONS.includes(name);
  const isNeeded = (name: string): boolean => isLacking(name) && !/^[A-Z\d]+_materials?_/.test(name);
  const lacking = extensionsRequired.filter(isNeeded).slice(0, 4).map(quote);
  if (lacking.length > 0) throw report.error(`the file requires ${lacking.join(' and ')}, which zmin lacks`);
  const required = new Set(extensionsRequired);
  for (const name of new Set([...extensionsUsed, ...required].filter(isLacking)))
    report.warn(
      `ignored the extension ${quote(name)}${required.has(name) ? ', which the file requires, so its materials may look wrong' : ''}`,
    );
}

export function checkGltf(json: unknown, report: FileReport): Gltf {
  const root = json as Record<string, unknown>;
  try {
    checkPreamble(preamble(json, '', root), report);
    return body(json, '', root);
  } catch (error) {
    throw error instanceof InvalidValue
      ? report.error(error.message, error.place ? error : undefined)
      : error;
  }
}
