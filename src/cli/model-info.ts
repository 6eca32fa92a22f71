// What `zmin info` says of a model.

import type { Size } from '../gpu/image.ts';
import type { Manifest } from '../io/baked/manifest.ts';
import { type Offers, offersOf } from '../io/choices.ts';
import type { NamedContents } from '../io/loading/read-model.ts';
import { type Measures, measureModel } from '../io/measure-model.ts';
import type { ContentsNode, ReadMesh } from '../io/model-contents.ts';
import type { Geometry } from '../mesh/geometry.ts';
import { MATERIAL_DEFAULTS, type Material, TEXTURE_SLOTS, type TextureSlot } from '../mesh/material.ts';
import { isEmpty } from '../viewing/bounds.ts';

interface MaterialInfo {
  name: string;
  baseColor: number[];
  metallic: number;
  roughness: number;
  alphaMode: string;
  doubleSided: boolean;
  /** By slot. */
  textures: Record<string, { width: number; height: number }>;
}

export interface Info extends Omit<Measures, 'bounds'>, Offers {
  name: string;
  meshes: number;
  bounds: Measures['bounds'] | null;
  /** Of a baked model: the coarsest step of its grids, or 0 if it keeps every bit. */
  precision?: number;
  materials: MaterialInfo[];
  cameras: { name: string; type: string }[];
  warnings: string[];
}

function materialInfo(
  material: Omit<Material, TextureSlot>,
  imageIn: (slot: TextureSlot) => Size | undefined,
): MaterialInfo {
  const textures: MaterialInfo['textures'] = {};
  for (const slot of TEXTURE_SLOTS) {
    const image = imageIn(slot);
    if (image) textures[slot.replace('Texture', '')] = { width: image.width, height: image.height };
  }
  return {
    name: material.name ?? '',
    baseColor: Array.from(material.baseColor ?? MATERIAL_DEFAULTS.baseColor),
    metallic: material.metallic ?? MATERIAL_DEFAULTS.metallic,
    roughness: material.roughness ?? MATERIAL_DEFAULTS.roughness,
    alphaMode: material.alphaMode ?? MATERIAL_DEFAULTS.alphaMode,
    doubleSided: material.doubleSided ?? MATERIAL_DEFAULTS.doubleSided,
    textures,
  };
}

/** What stands in where a file gives no material has no name at all. */
function isNamed({ name }: { name?: string }): boolean {
  return name !== undefined;
}

type Details = Pick<Info, keyof Measures | 'precision' | 'materials'>;

function detailsOfSource(meshes: ReadMesh[], root: ContentsNode): Details {
  const { bounds, ...totals } = measureModel({ meshes, root });
  const materials = new Set(meshes.flatMap((mesh) => mesh.materials?.filter(isNamed) ?? []));
  return {
    ...totals,
    bounds: isEmpty(bounds) ? null : bounds,
    materials: Array.from(materials, (material) => materialInfo(material, (slot) => material[slot]?.image)),
  };
}

/** They were measured when it was baked, so no page is fetched for them. */
function detailsOfBaked({ measures, materials, images }: Manifest): Details {
  return {
    ...measures,
    bounds: measures.bounds ?? null,
    materials: materials
      .filter(isNamed)
      .map((material) => materialInfo(material, (slot) => images[material.textures[slot]?.image ?? -1])),
  };
}

export function infoOf(contents: NamedContents<ReadMesh | Geometry>): Info {
  const { name, meshes, root, cameras, warnings, baked } = contents;
  return {
    name,
    meshes: meshes.length,
    ...(baked ? detailsOfBaked(baked.manifest) : detailsOfSource(meshes as ReadMesh[], root)),
    cameras: cameras.map(({ name, type }) => ({ name, type })),
    ...offersOf(contents),
    warnings,
  };
}
