import { faceNormal } from '../normals.ts';
import { nextSide, type Topology, triangleOfSide } from './topology.ts';

/** A triangle no higher than this share of its coordinates has only rounding for a normal. */
const SLIVER_HEIGHT = 2 ** -22;

function squaredLength({ positions, indices }: Topology, side: number): number {
  const a = 3 * indices[side];
  const b = 3 * indices[nextSide(side)];
  const x = positions[a] - positions[b];
  const y = positions[a + 1] - positions[b + 1];
  const z = positions[a + 2] - positions[b + 2];
  return x * x + y * y + z * z;
}

function longestSide(topology: Topology, triangle: number): number {
  const lengths = [0, 1, 2].map((k) => squaredLength(topology, 3 * triangle + k));
  return 3 * triangle + lengths.indexOf(Math.max(...lengths));
}

/** The triangle beyond the longest side, or this one if there is not just one. */
function hostOf(topology: Topology, sliver: number): number {
  const { sideEdges, sideStarts, sides } = topology;
  const side = longestSide(topology, sliver);
  const first = sideStarts[sideEdges[side]];
  const hasTwin = sideStarts[sideEdges[side] + 1] === first + 2;
  return hasTwin ? triangleOfSide(sides[first] + sides[first + 1] - side) : sliver;
}

/**
 * A unit normal for each triangle, times its winding. A sliver that seals a T-junction takes that of the
 * triangle along its long side, to which it belongs in effect. If there is none, its normal may be zero.
 */
export function faceNormalsOf(topology: Topology, windings: Int8Array): Float32Array {
  const { positions, indices } = topology;
  const normals = new Float32Array(indices.length);
  const normal = new Float64Array(3);
  const slivers = new Set<number>();
  for (let triangle = 0; triangle < windings.length; triangle++) {
    faceNormal(positions, indices, triangle, normal, 0);
    const twiceArea = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    const scale = twiceArea > 0 ? windings[triangle] / twiceArea : 0;
    for (let axis = 0; axis < 3; axis++) normals[3 * triangle + axis] = normal[axis] * scale;

    const at = 3 * indices[3 * triangle];
    const reach = Math.abs(positions[at]) + Math.abs(positions[at + 1]) + Math.abs(positions[at + 2]);
    const base = Math.sqrt(squaredLength(topology, 3 * triangle) + squaredLength(topology, 3 * triangle + 1));
    if (twiceArea <= SLIVER_HEIGHT * (reach + base) * base) slivers.add(triangle);
  }
  for (const first of slivers) {
    const run: number[] = [];
    let host = first;
    for (; slivers.delete(host); host = hostOf(topology, host)) run.push(host);
    for (const sliver of run) normals.copyWithin(3 * sliver, 3 * host, 3 * host + 3);
  }
  return normals;
}

/** Of the angle between the normals of two sides' triangles. */
export function normalCosine(normals: Float32Array, side: number, other: number): number {
  const a = 3 * triangleOfSide(side);
  const b = 3 * triangleOfSide(other);
  return normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
}
