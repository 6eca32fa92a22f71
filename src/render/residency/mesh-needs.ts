import attributes from '../../../shaders/common/attributes.wgsl';
import cluster from '../../../shaders/common/cluster.wgsl';
import { hasTextures } from '../../mesh/check-material.ts';
import type { MeshData } from '../../mesh/mesh.ts';

const { SHAPE_CUT_OUT, SHAPE_SEE_THROUGH } = cluster.constants;

/** What the shaders must be able to do for a mesh. */
export interface MeshNeeds {
  materials: boolean;
  textures: boolean;
  cutOuts: boolean;
  blending: boolean;
}

const needsByMesh = new WeakMap<MeshData, MeshNeeds>();

export function hasOwnColors(data: MeshData): boolean {
  return data.materials.length > 0 || (data.attributes & attributes.constants.ATTRIBUTE_COLOR) !== 0;
}

export function needsOf(data: MeshData): MeshNeeds {
  let needs = needsByMesh.get(data);
  if (!needs) {
    const shapes = data.materials.reduce((flags, { shape }) => flags | shape, 0);
    needs = {
      materials: hasOwnColors(data) || data.marks !== undefined,
      textures: data.materials.some(hasTextures),
      cutOuts: (shapes & SHAPE_CUT_OUT) !== 0,
      blending: (shapes & SHAPE_SEE_THROUGH) !== 0,
    };
    needsByMesh.set(data, needs);
  }
  return needs;
}
