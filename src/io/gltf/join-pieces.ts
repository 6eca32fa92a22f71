import type { Material } from '../../mesh/material.ts';
import type { ReadMesh } from '../model-contents.ts';
import { ATTRIBUTE_NAMES, ATTRIBUTES, type Vertices } from '../vertices.ts';
import type { Piece } from './primitives.ts';

export type PaintedPiece = Piece & { material: Material };

/** By the corners of an element, less one. */
const LISTS = [
  ['points', 'pointMaterialIndices'],
  ['lines', 'lineMaterialIndices'],
  ['indices', 'materialIndices'],
] as const;

function joinVertices(parts: Vertices[], firsts: number[], count: number): Vertices {
  if (parts.length === 1) return parts[0];
  const Positions = parts[0].positions instanceof Float64Array ? Float64Array : Float32Array;
  const whole: Vertices = { positions: new Positions(3 * count) };
  for (const [index, part] of parts.entries()) {
    whole.positions.set(part.positions, 3 * firsts[index]);
    for (const name of ATTRIBUTE_NAMES) {
      const { width, blank } = ATTRIBUTES[name];
      if (!part[name]) continue;
      whole[name] ??= new Float32Array(width * count).fill(blank);
      whole[name].set(part[name], width * firsts[index]);
    }
  }
  return whole;
}

/** One mesh of a glTF mesh's primitives, with its triangles in their order. */
export function joinPieces(pieces: PaintedPiece[]): ReadMesh {
  const firsts = [0];
  for (const { vertices } of pieces) firsts.push(firsts[firsts.length - 1] + vertices.positions.length / 3);
  const materials = [...new Set(pieces.map(({ material }) => material))];
  const numbers = new Map(materials.map((material, number) => [material, number]));
  const vertices = joinVertices(
    pieces.map((piece) => piece.vertices),
    firsts,
    firsts[pieces.length],
  );
  const mesh: ReadMesh = { ...vertices, indices: new Uint32Array(), materials };

  for (const [index, [list, materialList]] of LISTS.entries()) {
    const size = index + 1;
    const length = pieces.reduce((sum, piece) => sum + (piece.size === size ? piece.corners.length : 0), 0);
    if (length === 0) continue;
    const corners = new Uint32Array(length);
    const labels = materials.length > 1 ? new Uint32Array(length / size) : undefined;
    let at = 0;
    for (const [number, piece] of pieces.entries()) {
      if (piece.size !== size) continue;
      labels?.fill(numbers.get(piece.material) ?? 0, at / size, (at + piece.corners.length) / size);
      for (let i = 0; i < piece.corners.length; i++) corners[at++] = firsts[number] + piece.corners[i];
    }
    mesh[list] = corners;
    mesh[materialList] = labels;
  }
  return mesh;
}
