import { checkSpelling } from '../option-names.ts';
import { checkMaterialNames, type Material } from './material.ts';

/** Triangles, lines and points as a program or a file gives them. */
export interface MeshSource {
  /** x, y, z of each vertex. Doubles keep their detail far from the origin. */
  positions: ArrayLike<number>;
  /**
   * Three vertices a triangle, counter-clockwise from the front. Left out: the vertices in order,
   * or no triangles if there are `lines` or `points`.
   */
  indices?: ArrayLike<number>;
  /** x, y, z of each vertex's normal. Triangles at a zero normal shade flat. */
  normals?: ArrayLike<number>;
  /** u, v of each vertex. (0, 0) is the top left of an image, and v runs down, as in glTF. */
  uvs?: ArrayLike<number>;
  /** The same, for textures whose `uvSet` is 1. */
  secondUvs?: ArrayLike<number>;
  /**
   * For normal textures in the studio look, as in glTF: of each vertex the unit direction of rising u, and 1 or -1
   * for its handedness. Left out, or zero: each triangle's own.
   */
  tangents?: ArrayLike<number>;
  /** Linear red, green, blue and alpha of each vertex, from 0 to 1. */
  colors?: ArrayLike<number>;
  /**
   * A mask a triangle, of the edges that splitting a polygon made. Bit k stands for the edge from
   * corner k to the next corner. Line styles leave these out.
   */
  innerEdges?: ArrayLike<number>;
  /** Two vertices a line. */
  lines?: ArrayLike<number>;
  /** The vertices that are drawn as points. */
  points?: ArrayLike<number>;
  materials?: readonly Material[];
  /** Which of `materials` each triangle has. Left out: the first. */
  materialIndices?: ArrayLike<number>;
  /** Which of `materials` each line has. Left out: the first. */
  lineMaterialIndices?: ArrayLike<number>;
  /** Which of `materials` each point has. Left out: the first. */
  pointMaterialIndices?: ArrayLike<number>;
}

const FIELDS = [
  'positions',
  'indices',
  'normals',
  'uvs',
  'secondUvs',
  'tangents',
  'colors',
  'innerEdges',
  'lines',
  'points',
  'materials',
  'materialIndices',
  'lineMaterialIndices',
  'pointMaterialIndices',
] as const;

export function checkSourceNames(source: MeshSource): void {
  checkSpelling(source, FIELDS, "a mesh's source");
  if (!Array.isArray(source.materials)) return;
  for (const [i, material] of source.materials.entries()) checkMaterialNames(material, `materials[${i}]`);
}

/** Its triangles, lines and points together, where the triangles have indices. */
export function primitiveCountOf({ indices, lines, points }: MeshSource): number {
  return (indices?.length ?? 0) / 3 + (lines?.length ?? 0) / 2 + (points?.length ?? 0);
}
