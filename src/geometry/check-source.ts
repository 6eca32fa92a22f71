import { badArgument, describe } from '../arguments.ts';
import type { MeshSource } from './mesh-source.ts';
import { copyOf, copyRange, inSlices, type Sliced } from './slices.ts';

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

function checkIndices(indices: ArrayLike<number>, start: number, end: number, vertexCount: number): void {
  for (let i = start; i < end; i++) {
    const index = indices[i];
    if (!(index >= 0 && index < vertexCount && Number.isInteger(index))) {
      throw badArgument(
        `indices[${i}] is ${index}, which is out of range: triangle ${Math.floor(i / 3)} names none of the ${vertexCount} vertices`,
      );
    }
  }
}

function* checkedIndices(indices: ArrayLike<number> | undefined, vertexCount: number): Sliced<Uint32Array> {
  const checked = new Uint32Array(indices?.length ?? vertexCount);
  yield* inSlices(checked.length, (start, end) => {
    if (indices) {
      checkIndices(indices, start, end, vertexCount);
      copyRange(indices, checked, start, end);
    } else {
      for (let i = start; i < end; i++) checked[i] = i;
    }
  });
  return checked;
}

/** Copies the arrays, so that the copies can move to a worker. */
export function* checkSource(source: MeshSource): Sliced<CheckedSource> {
  checkTriples(source?.positions, 'positions');
  const { positions, indices, normals, innerEdges } = source;
  const vertexCount = positions.length / 3;
  if (indices !== undefined) checkTriples(indices, 'indices');
  else if (vertexCount % 3 !== 0) {
    throw badArgument(`without indices the vertices must come in threes, but there are ${vertexCount}`);
  }
  const triangleCount = (indices?.length ?? vertexCount) / 3;
  if (normals && normals.length !== positions.length) {
    throw badArgument(`normals has ${normals.length} numbers, but positions has ${positions.length}`);
  }
  if (innerEdges && innerEdges.length !== triangleCount) {
    throw badArgument(`innerEdges has ${innerEdges.length} masks, but there are ${triangleCount} triangles`);
  }
  return {
    indices: yield* checkedIndices(indices, vertexCount),
    positions:
      positions instanceof Float32Array
        ? yield* copyOf(positions, Float32Array)
        : yield* copyOf(positions, Float64Array),
    normals: normals && (yield* copyOf(normals, Float32Array)),
    innerEdges: innerEdges && (yield* copyOf(innerEdges, Uint8Array)),
  };
}
