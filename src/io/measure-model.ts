import { mat4d } from 'wgpu-matrix';
import { usedVertices } from '../mesh/arrays.ts';
import type { MeshSource } from '../mesh/mesh-source.ts';
import { type Bounds, emptyBounds, includePoint } from '../viewing/bounds.ts';
import { type ContentsNode, type ModelContents, nodesOf } from './model-contents.ts';

/** Totals over all instances, in the model's coordinates. */
export interface Measures {
  /** The parts that have a mesh. */
  objects: number;
  triangles: number;
  lines: number;
  points: number;
  area: number;
  /** Tight round the finite vertices in use. */
  bounds: Bounds;
}

const FEW_INSTANCES = 64;
/** How far a rotation that was stored in single precision is from a true one. */
const SINGLE_ROUNDING = 1e-6;

/** Edges are taken before the transform, so a distant mesh loses no digits to its translation. */
function areaOf({ positions: p, indices = [] }: MeshSource, m: Float64Array): number {
  let sum = 0;
  const edges = new Float64Array(6);
  for (let at = 0; at < indices.length; at += 3) {
    for (let edge = 0; edge < 2; edge++) {
      const from = 3 * indices[at];
      const to = 3 * indices[at + edge + 1];
      const x = p[to] - p[from];
      const y = p[to + 1] - p[from + 1];
      const z = p[to + 2] - p[from + 2];
      for (let k = 0; k < 3; k++) edges[3 * edge + k] = m[k] * x + m[4 + k] * y + m[8 + k] * z;
    }
    const twiceArea = Math.sqrt(
      (edges[1] * edges[5] - edges[2] * edges[4]) ** 2 +
        (edges[2] * edges[3] - edges[0] * edges[5]) ** 2 +
        (edges[0] * edges[4] - edges[1] * edges[3]) ** 2,
    );
    if (Number.isFinite(twiceArea)) sum += twiceArea;
  }
  return sum / 2;
}

function includeVertices(bounds: Bounds, p: ArrayLike<number>, isUsed: Uint8Array, m: Float64Array): void {
  const point = new Float64Array(3);
  for (let at = 0; at < p.length; at += 3) {
    if (!isUsed[at / 3]) continue;
    for (let k = 0; k < 3; k++)
      point[k] = m[k] * p[at] + m[4 + k] * p[at + 1] + m[8 + k] * p[at + 2] + m[12 + k];
    if (Number.isFinite(point[0] + point[1] + point[2])) includePoint(bounds, point, 0);
  }
}

export function emptyMeasures(): Measures {
  return { objects: 0, triangles: 0, lines: 0, points: 0, area: 0, bounds: emptyBounds() };
}

/** Each instance of a mesh, with its transform to the model's coordinates. */
export function* placedMeshes(root: ContentsNode): Generator<{ mesh: number; matrix: Float64Array }> {
  // The matrix of each ancestor, after the identity.
  const matrices = [mat4d.identity()];
  for (const { node, depth } of nodesOf(root)) {
    const matrix = node.transform ? mat4d.multiply(matrices[depth], node.transform) : matrices[depth];
    matrices[depth + 1] = matrix;
    if (node.mesh !== undefined) yield { mesh: node.mesh, matrix };
  }
}

/** The square of the scale of a transform that keeps angles, and nothing for any other. */
function squaredScaleOf(m: Float64Array): number | undefined {
  const dot = (a: number, b: number): number => m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2];
  const square = (dot(0, 0) + dot(4, 4) + dot(8, 8)) / 3;
  const distortion = Math.hypot(dot(0, 0) - square, dot(4, 4) - square, dot(0, 4), dot(0, 8), dot(4, 8));
  return distortion <= SINGLE_ROUNDING * square ? square : undefined;
}

/** Whether a box, once it is transformed, could widen the bounds. */
function mayWiden(bounds: Bounds, { min, max }: Bounds, m: Float64Array): boolean {
  return [0, 1, 2].some((k) => {
    const reach = (pick: typeof Math.min): number =>
      [0, 1, 2].reduce(
        (sum, axis) => sum + pick(m[4 * axis + k] * min[axis], m[4 * axis + k] * max[axis]),
        m[12 + k],
      );
    return !(reach(Math.min) >= bounds.min[k] && reach(Math.max) <= bounds.max[k]);
  });
}

/** Returns a function that adds an instance of the mesh. Most instances of a repeated one cost nothing. */
function measurerOf(mesh: MeshSource, totals: Measures): (matrix: Float64Array) => void {
  const isUsed = usedVertices(mesh);
  let count = 0;
  let own: { area: number; box: Bounds } | undefined;
  return (matrix) => {
    if (++count === FEW_INSTANCES) {
      own = { area: areaOf(mesh, mat4d.identity()), box: emptyBounds() };
      includeVertices(own.box, mesh.positions, isUsed, mat4d.identity());
    }
    const scale = own && squaredScaleOf(matrix);
    totals.objects++;
    totals.triangles += (mesh.indices?.length ?? 0) / 3;
    totals.lines += (mesh.lines?.length ?? 0) / 2;
    totals.points += mesh.points?.length ?? 0;
    totals.area += own && scale !== undefined ? scale * own.area : areaOf(mesh, matrix);
    if (!own || mayWiden(totals.bounds, own.box, matrix))
      includeVertices(totals.bounds, mesh.positions, isUsed, matrix);
  };
}

export function measureModel({ meshes, root }: Pick<ModelContents, 'meshes' | 'root'>): Measures {
  const totals = emptyMeasures();
  const measurers = meshes.map((mesh) => measurerOf(mesh, totals));
  for (const { mesh, matrix } of placedMeshes(root)) measurers[mesh](matrix);
  return totals;
}
