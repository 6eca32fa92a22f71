import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import type { Sphere } from '../cluster-bounds.ts';

/** Of the coordinates' magnitude: covers rounding to f32, here and on the GPU. */
const SLACK = 1e-6;
/** An error is at least this many times each child's, so that rounding cannot reverse their order. */
const MIN_GROWTH = 1.002;
/** Allows for peaks of deviation that lie between the samples. */
const SAMPLING_MARGIN = 1.08;
/** Even a flat patch has an error, or it would be drawn where none is allowed. */
const LEAST_ERROR = 1e-30;

/** How far some clusters may lie from the source, and where. */
export interface ErrorBound {
  sphere: Sphere;
  error: number;
}

function magnitudeOf([x, y, z, radius]: Sphere): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) + radius;
}

function withSlack(sphere: Sphere): Sphere {
  return [sphere[0], sphere[1], sphere[2], Math.fround(sphere[3] + 2 * SLACK * magnitudeOf(sphere))];
}

/** A sphere, exact in f32, that holds these with room for rounding. There must be at least one. */
export function enclosingSphere(spheres: Sphere[]): Sphere {
  const { centerX, centerY, centerZ } = MeshoptClusterizer.computeSphereBounds(
    new Float32Array(spheres.flat()),
    4,
    Float32Array.from(spheres, (sphere) => sphere[3]),
    1,
  );
  // The library's squares overflow long before the coordinates do.
  const [x, y, z] = Number.isFinite(centerX + centerY + centerZ) ? [centerX, centerY, centerZ] : spheres[0];
  const radius = spheres.reduce(
    (most, s) => Math.max(most, Math.hypot(s[0] - x, s[1] - y, s[2] - z) + s[3]),
    0,
  );
  return withSlack([x, y, z, radius]);
}

/** The measured deviation up to which a group with these children gets the least error that it can have. */
export function deviationFloor(children: ErrorBound[]): number {
  const least = children.reduce(
    (most, { sphere, error }) => Math.max(most, MIN_GROWTH * error, SLACK * magnitudeOf(sphere)),
    LEAST_ERROR,
  );
  return least / SAMPLING_MARGIN;
}

/** The bound of a group, whose sphere holds those of its children, and its vertices moved by its error. */
export function groupBound(children: ErrorBound[], positions: Float32Array, deviation: number): ErrorBound {
  const error = Math.fround(SAMPLING_MARGIN * deviation);
  const [x, y, z, radius] = enclosingSphere(children.map(({ sphere }) => sphere));
  let reachSquared = 0;
  for (let at = 0; at < positions.length; at += 3) {
    reachSquared = Math.max(
      reachSquared,
      (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2,
    );
  }
  return { sphere: withSlack([x, y, z, Math.max(radius, Math.sqrt(reachSquared) + error)]), error };
}
