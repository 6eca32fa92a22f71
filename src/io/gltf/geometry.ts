import type { Material } from '../../mesh/material.ts';
import type { ReadMesh } from '../model-contents.ts';
import { ATTRIBUTE_NAMES, ATTRIBUTES, type Vertices } from '../vertices.ts';

/** A primitive as a plain list of points, lines or triangles, over only the vertices that it uses. */
export interface Geometry {
  vertices: Vertices;
  corners: Uint32Array;
  /** The corners of each element. */
  size: number;
}

/** With its own material, and then that of each variant that is kept. */
export type PaintedGeometry = Geometry & { materials: Material[] };

/** By the corners of an element, less one. */
const LISTS = [
  ['points', 'pointMaterialIndices'],
  ['lines', 'lineMaterialIndices'],
  ['indices', 'materialIndices'],
] as const;

function joinVertices(lists: Vertices[], firsts: number[], count: number): Vertices {
  if (lists.length === 1) return lists[0];
  const Positions = lists[0].positions instanceof Float64Array ? Float64Array : Float32Array;
  const whole: Vertices = { positions: new Positions(3 * count) };
  for (const [index, list] of lists.entries()) {
    whole.positions.set(list.positions, 3 * firsts[index]);
    for (const name of ATTRIBUTE_NAMES) {
      const { width, blank } = ATTRIBUTES[name];
      if (!list[name]) continue;
      whole[name] ??= new Float32Array(width * count).fill(blank);
      whole[name].set(list[name], width * firsts[index]);
    }
  }
  return whole;
}

/** One mesh of a glTF mesh's primitives, with its triangles in their order. */
export function joinPrimitives(primitives: PaintedGeometry[], variantNames: string[]): ReadMesh {
  const firsts = [0];
  for (const { vertices } of primitives)
    firsts.push(firsts[firsts.length - 1] + vertices.positions.length / 3);
  // Primitives share a material if they do so in every variant.
  const ids = new Map(
    [...new Set(primitives.flatMap(({ materials }) => materials))].map((material, id) => [material, id]),
  );
  const keys = primitives.map(({ materials }) => `${materials.map((material) => ids.get(material))}`);
  const choices = new Map(keys.map((key, i) => [key, primitives[i].materials]));
  const numbers = new Map([...choices.keys()].map((key, number) => [key, number]));
  const materialsIn = (place: number): Material[] => Array.from(choices.values(), (choice) => choice[place]);
  const materials = materialsIn(0);
  const { positions, normals, uvs, colors, secondUvs, tangents } = joinVertices(
    primitives.map((geometry) => geometry.vertices),
    firsts,
    firsts[primitives.length],
  );
  const mesh: ReadMesh = { positions, normals, uvs, colors, indices: new Uint32Array(), materials };
  if (secondUvs) mesh.secondUvs = secondUvs;
  if (tangents) mesh.tangents = tangents;
  const variants = variantNames
    .map((name, i) => ({ name, materials: materialsIn(i + 1) }))
    .filter((variant) => variant.materials.some((material, i) => material !== materials[i]));
  if (variants.length > 0) mesh.variants = variants;

  for (const [index, [list, materialList]] of LISTS.entries()) {
    const size = index + 1;
    const length = primitives.reduce(
      (sum, geometry) => sum + (geometry.size === size ? geometry.corners.length : 0),
      0,
    );
    if (length === 0) continue;
    const corners = new Uint32Array(length);
    const labels = materials.length > 1 ? new Uint32Array(length / size) : undefined;
    let at = 0;
    for (const [number, geometry] of primitives.entries()) {
      if (geometry.size !== size) continue;
      labels?.fill(numbers.get(keys[number]) ?? 0, at / size, (at + geometry.corners.length) / size);
      for (let i = 0; i < geometry.corners.length; i++) corners[at++] = firsts[number] + geometry.corners[i];
    }
    mesh[list] = corners;
    mesh[materialList] = labels;
  }
  return mesh;
}
