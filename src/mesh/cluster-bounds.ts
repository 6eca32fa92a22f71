import { type Bounds, isEmpty } from '../viewing/bounds.ts';
import { faceNormal } from './normals.ts';

/** Covers the rounding of a centre, an axis or a result to f32. */
const SLACK = 1e-6;
const REFINEMENTS = 12;

export type Sphere = [x: number, y: number, z: number, radius: number];
export type Cone = [x: number, y: number, z: number, cosine: number];

function farthest(points: Float32Array, x: number, y: number, z: number): number {
  let found = 0;
  let greatest = -1;
  for (let at = 0; at < points.length; at += 3) {
    const dx = points[at] - x;
    const dy = points[at + 1] - y;
    const dz = points[at + 2] - z;
    const squared = dx * dx + dy * dy + dz * dz;
    if (squared > greatest) {
      greatest = squared;
      found = at;
    }
  }
  return found;
}

/**
 * Near the centre of the smallest ball round the points: from the middle of their box, ever shorter
 * steps towards the farthest, as in Bădoiu and Clarkson, "Smaller core-sets for balls" (2003).
 */
function ballCentre(points: Float32Array): [number, number, number] {
  const middle = (axis: number): number => {
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = axis; at < points.length; at += 3) {
      if (points[at] < least) least = points[at];
      if (points[at] > greatest) greatest = points[at];
    }
    return (least + greatest) / 2;
  };
  let x = middle(0);
  let y = middle(1);
  let z = middle(2);
  let best: [number, number, number] = [x, y, z];
  let bestSquared = Infinity;
  for (let round = 0; round < REFINEMENTS; round++) {
    const at = farthest(points, x, y, z);
    const dx = points[at] - x;
    const dy = points[at + 1] - y;
    const dz = points[at + 2] - z;
    const squared = dx * dx + dy * dy + dz * dz;
    if (squared < bestSquared) {
      best = [x, y, z];
      bestSquared = squared;
    }
    const step = 1 / (2 * round + 6);
    x += dx * step;
    y += dy * step;
    z += dz * step;
  }
  return best;
}

/** A sphere, exact in f32, that holds the points. */
export function boundingSphere(points: Float32Array): Sphere {
  if (points.length === 0) return [0, 0, 0, 0];
  const [x, y, z] = ballCentre(points).map(Math.fround);
  const at = farthest(points, x, y, z);
  return [x, y, z, Math.hypot(points[at] - x, points[at + 1] - y, points[at + 2] - z) * (1 + SLACK)];
}

/** A cone that holds the normal of every triangle; its cosine is 0 if none narrower than a half-space does. */
export function normalCone(positions: Float32Array, indices: Uint32Array): Cone {
  const normal = new Float64Array(3);
  const normals = new Float32Array(indices.length);
  let count = 0;
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    faceNormal(positions, indices, triangle, normal, 0);
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    if (length === 0) continue;
    for (let axis = 0; axis < 3; axis++) normals[3 * count + axis] = normal[axis] / length;
    count++;
  }

  const units = 3 * count < normals.length ? normals.subarray(0, 3 * count) : normals;
  const centre = ballCentre(units);
  const size = Math.hypot(centre[0], centre[1], centre[2]);
  const [x, y, z] = [centre[0] / size, centre[1] / size, centre[2] / size];
  const at = farthest(units, x, y, z);
  const cosine = normals[at] * x + normals[at + 1] * y + normals[at + 2] * z - SLACK;
  return cosine > 0 ? [x, y, z, cosine] : [0, 0, 0, 0];
}

/** Holds a box, in the coordinates that `offset` has been taken from. */
export function sphereRound(bounds: Bounds, offset: number[]): Sphere {
  if (isEmpty(bounds)) return [0, 0, 0, 0];
  const { min, max } = bounds;
  const [x, y, z] = offset.map((shift, axis) => (min[axis] + max[axis]) / 2 - shift);
  const radius = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) / 2;
  return [x, y, z, radius + 1e-6 * (radius + Math.hypot(x, y, z))];
}
