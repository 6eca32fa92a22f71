import { mat4d, vec3d } from 'wgpu-matrix';
import type { Geometry } from './geometry.ts';

/** Each matrix is from a mesh's space to the model's. */
export interface Skin {
  joints: Float64Array[];
  /** That of the mesh's node, which places what no joint moves. */
  unskinned: Float64Array;
}

/** Four joints for each vertex, and the share of each. */
export interface Influences {
  joints: Float32Array;
  shares: Float32Array;
}

/** The mean of a vertex's joints. It divides by the sum of the shares, which writers do not always bring to 1. */
function matrixAt(
  vertex: number,
  influences: Influences[],
  skin: Skin,
  error: (cause: string) => Error,
  blend: Float64Array,
): Float64Array {
  blend.fill(0);
  for (const { joints, shares } of influences) {
    for (let i = 4 * vertex; i < 4 * vertex + 4; i++) {
      if (shares[i] === 0) continue;
      const joint = skin.joints[joints[i]];
      if (!joint) throw error(`a vertex uses joint ${joints[i]}, but the skin has ${skin.joints.length}`);
      for (let k = 0; k < 16; k++) blend[k] += shares[i] * joint[k];
    }
  }
  return blend[15] === 0 ? skin.unskinned : mat4d.multiplyScalar(blend, 1 / blend[15], blend);
}

/** The geometry in the model's space. Mirrored triangles are turned round, so that they keep their front. */
export function skinned(
  { vertices, corners, size }: Geometry,
  influences: Influences[],
  skin: Skin,
  error: (cause: string) => Error,
): Geometry {
  const positions = Float64Array.from(vertices.positions);
  const isMirrored = new Uint8Array(positions.length / 3);
  const blend = new Float64Array(16);
  for (let vertex = 0; vertex < isMirrored.length; vertex++) {
    const matrix = matrixAt(vertex, influences, skin, error, blend);
    const position = positions.subarray(3 * vertex, 3 * vertex + 3);
    vec3d.transformMat4(position, matrix, position);
    const determinant = mat4d.determinant(matrix);
    isMirrored[vertex] = Number(determinant < 0);

    const normal = vertices.normals?.subarray(3 * vertex, 3 * vertex + 3);
    if (!normal || determinant === 0) continue;
    const inverseTranspose = mat4d.transpose(mat4d.inverse(matrix, blend), blend);
    normal.set(vec3d.normalize(vec3d.transformMat4Upper3x3(normal, inverseTranspose)));
  }
  for (let at = 0; size === 3 && at < corners.length; at += 3) {
    if (isMirrored[corners[at]]) corners.subarray(at + 1, at + 3).reverse();
  }
  return { vertices: { ...vertices, positions }, corners, size };
}
