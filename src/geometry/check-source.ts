import { badArgument, describe } from '../arguments.ts';
import type { MeshSource } from './mesh-source.ts';

/** A source whose arrays are typed, agree in length, and index only vertices that exist. */
export interface CheckedSource {
  positions: Float32Array | Float64Array;
  indices: Uint32Array;
  normals?: Float32Array;
  innerEdges?: Uint8Array;
}

function checkTriples(values: ArrayLike<number>, name: string): void {
  if (typeof values?.length !== 'number') {
    throw badArgument(`${name} must be an array of numbers, not ${describe(values)}`);
  }
  if (values.length > 0 && typeof values[0] !== 'number') {
    throw badArgument(
      `${name} must be a flat array of numbers, but its first entry is of type ${typeof values[0]}`,
    );
  }
  if (values.length % 3 !== 0)
    throw badArgument(`${name} has ${values.length} numbers, which is no multiple of 3`);
}

function checkedIndices(indices: ArrayLike<number> | undefined, vertexCount: number): Uint32Array {
  if (indices === undefined) {
    if (vertexCount % 3 !== 0) {
      throw badArgument(`without indices the vertices must come in threes, but there are ${vertexCount}`);
    }
    return new Uint32Array(vertexCount).map((_, vertex) => vertex);
  }
  checkTriples(indices, 'indices');
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (!(index >= 0 && index < vertexCount && Number.isInteger(index))) {
      throw badArgument(
        `indices[${i}] is ${index}, which is out of range: triangle ${Math.floor(i / 3)} names none of the ${vertexCount} vertices`,
      );
    }
  }
  return new Uint32Array(indices);
}

/** Copies the arrays, so the caller may reuse them at once and the copies can move to a worker. */
export function checkSource(source: MeshSource): CheckedSource {
  checkTriples(source?.positions, 'positions');
  const { positions, normals, innerEdges } = source;
  const indices = checkedIndices(source.indices, positions.length / 3);
  if (normals && normals.length !== positions.length) {
    throw badArgument(`normals has ${normals.length} numbers, but positions has ${positions.length}`);
  }
  if (innerEdges && innerEdges.length !== indices.length / 3) {
    throw badArgument(
      `innerEdges has ${innerEdges.length} masks, but there are ${indices.length / 3} triangles`,
    );
  }
  return {
    positions: positions instanceof Float32Array ? new Float32Array(positions) : new Float64Array(positions),
    indices,
    normals: normals && new Float32Array(normals),
    innerEdges: innerEdges && new Uint8Array(innerEdges),
  };
}
