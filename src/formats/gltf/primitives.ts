import type { Accessor } from '@gltf-transform/core';
import { Renumbering } from '../../geometry/renumber.ts';
import type { FileReport, Locator } from '../file-report.ts';
import { checkVertex } from '../records.ts';
import type { Vertices } from '../vertices.ts';
import { type AccessorDecoder, floatsOf } from './decode-accessors.ts';
import type { GltfPrimitive } from './schema.ts';

/** How a mesh is bent. */
export interface Pose {
  /** Of the morph targets. */
  weights: number[];
  /** For each joint of its skin, from the mesh's space to the model's. */
  joints?: Float64Array[];
}

/** A primitive as a plain list of points, lines or triangles, over only the vertices that it uses. */
export interface Piece {
  vertices: Vertices;
  corners: Uint32Array;
  /** The corners of each element. */
  size: number;
}

/** For each mode: the corners of an element, how many elements n indices make, and which index is corner k of element i. */
const MODES: [
  size: number,
  countOf: (n: number) => number,
  cornerOf: (i: number, k: number, n: number) => number,
][] = [
  [1, (n) => n, (i) => i],
  [2, (n) => n / 2, (i, k) => 2 * i + k],
  [2, (n) => (n < 2 ? 0 : n), (i, k, n) => (i + k) % n],
  [2, (n) => n - 1, (i, k) => i + k],
  [3, (n) => n / 3, (i, k) => 3 * i + k],
  [3, (n) => n - 2, (i, k) => i + (i % 2 ? (3 - k) % 3 : k)],
  [3, (n) => n - 2, (i, k) => (k === 2 ? 0 : i + k + 1)],
];
const TRIANGLES = 4;

/** The accessors that `PieceReader` will ask for. */
export function accessorsOf(
  { attributes, indices, targets }: GltfPrimitive,
  weights: number[],
  uvSet: number,
  isSkinned: boolean,
): number[] {
  const isRead = new RegExp(
    `^(POSITION|NORMAL|COLOR_0|TEXCOORD_${uvSet}${isSkinned ? '|(JOINTS|WEIGHTS)_\\d+' : ''})$`,
  );
  return [
    indices,
    ...Object.entries(attributes).map(([name, index]) => (isRead.test(name) ? index : undefined)),
    ...targets.flatMap(({ POSITION, NORMAL }, target) => (weights[target] ? [POSITION, NORMAL] : [])),
  ].filter((index) => index !== undefined);
}

export class PieceReader {
  private readonly accessors: AccessorDecoder;
  private readonly report: FileReport;
  /** By vertex count, since thousands of primitives may share one long accessor. */
  private readonly renumberings = new Map<number, Renumbering>();

  constructor(accessors: AccessorDecoder, report: FileReport) {
    this.accessors = accessors;
    this.report = report;
  }

  /** How many indices the primitive has, or vertices in their place. */
  lengthOf({ attributes, indices }: GltfPrimitive): number {
    return (
      indices === undefined ? this.accessors.get(attributes.POSITION, 3) : this.accessors.get(indices, 1)
    ).getCount();
  }

  read(primitive: GltfPrimitive, { weights, joints }: Pose, uvSet: number, at: Locator): Piece {
    const { attributes, targets, extensions } = primitive;
    const vertexCount = this.accessors.get(attributes.POSITION, 3).getCount();
    const mode = extensions.KHR_draco_mesh_compression ? TRIANGLES : primitive.mode;
    const corners = this.cornersOf(primitive, mode, vertexCount, at);
    const renumbering = this.renumberings.get(vertexCount) ?? new Renumbering(vertexCount);
    this.renumberings.set(vertexCount, renumbering);
    const used = renumbering.compact(corners);

    const read = (index: number | undefined, ...widths: number[]): Float32Array | undefined => {
      if (index === undefined) return undefined;
      const accessor: Accessor = this.accessors.get(index, ...widths);
      if (accessor.getCount() >= vertexCount) return floatsOf(accessor, widths[0], used);
      throw this.report.error(
        `accessors[${index}] has ${accessor.getCount()} elements for ${vertexCount} vertices`,
        at,
      );
    };
    const morphed = (name: string): Float32Array | undefined => {
      const values = read(attributes[name], 3);
      for (const [target, displacements] of targets.entries()) {
        const shifts = values && weights[target] ? read(displacements[name], 3) : undefined;
        if (values && shifts)
          for (let i = 0; i < values.length; i++) values[i] += weights[target] * shifts[i];
      }
      return values;
    };

    const vertices: Vertices = {
      positions: morphed('POSITION') as Float32Array,
      normals: morphed('NORMAL'),
      uvs: read(attributes[`TEXCOORD_${uvSet}`], 2),
      colors: read(attributes.COLOR_0, 4, 3),
    };
    const influences: [Float32Array, Float32Array][] = [];
    for (let set = 0; joints; set++) {
      const [numbers, shares] = [read(attributes[`JOINTS_${set}`], 4), read(attributes[`WEIGHTS_${set}`], 4)];
      if (!numbers || !shares) break;
      influences.push([numbers, shares]);
    }
    return {
      vertices: joints ? this.skinned(vertices, influences, joints, at) : vertices,
      corners,
      size: MODES[mode][0],
    };
  }

  private cornersOf(primitive: GltfPrimitive, mode: number, vertexCount: number, at: Locator): Uint32Array {
    const indices =
      primitive.indices === undefined ? undefined : this.accessors.get(primitive.indices, 1).getArray();
    const length = this.lengthOf(primitive);
    const [size, countOf, cornerOf] = MODES[mode];
    if (!Number.isInteger(countOf(length)))
      this.report.warn(`ignored the end of a list whose length is no multiple of ${size}`, at);
    const count = Math.max(Math.floor(countOf(length)), 0);
    const corners = new Uint32Array(size * count);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < size; k++) {
        const place = cornerOf(i, k, length);
        corners[size * i + k] = checkVertex(indices ? indices[place] : place, vertexCount, this.report, at);
      }
    }
    return corners;
  }

  private skinned(
    vertices: Vertices,
    influences: [Float32Array, Float32Array][],
    joints: Float64Array[],
    at: Locator,
  ): Vertices {
    const positions = Float64Array.from(vertices.positions);
    const { normals } = vertices;
    const blend = new Float64Array(16);
    const apply = (vectors: Float32Array | Float64Array, vertex: number, w: number): void => {
      const [x, y, z] = vectors.subarray(3 * vertex, 3 * vertex + 3);
      // The blend's last entry is the sum of the weights, which writers do not always bring to 1.
      for (let k = 0; k < 3; k++) {
        vectors[3 * vertex + k] =
          (blend[k] * x + blend[4 + k] * y + blend[8 + k] * z + blend[12 + k] * w) / blend[15];
      }
    };
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      blend.fill(0);
      for (const [numbers, shares] of influences) {
        for (let i = 4 * vertex; i < 4 * vertex + 4; i++) {
          if (shares[i] === 0) continue;
          const joint = joints[numbers[i]];
          if (!joint)
            throw this.report.error(
              `a vertex uses joint ${numbers[i]}, but the skin has ${joints.length}`,
              at,
            );
          for (let k = 0; k < 16; k++) blend[k] += shares[i] * joint[k];
        }
      }
      if (blend[15] === 0) continue;
      apply(positions, vertex, 1);
      if (normals) apply(normals, vertex, 0);
    }
    return { ...vertices, positions };
  }
}
