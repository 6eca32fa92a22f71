import type { Patch } from './patch.ts';
import { type Testimony, WITNESS_FLOATS } from './witnesses.ts';

/** Bounds the work of one trial, which is quadratic in them. */
const MAX_NEW_PINS = 256;
/** Limits for how many levels a pin holds, since the next measure may find a better place for it. */
const MAX_PIN_FACTOR = 4;

function squaredDistance(a: Float32Array, atA: number, b: Float32Array, atB: number): number {
  const x = a[atA] - b[atB];
  const y = a[atA + 1] - b[atB + 1];
  const z = a[atA + 2] - b[atB + 2];
  return x * x + y * y + z * z;
}

/** The witnesses beyond `threshold`, worst first, without those that a worse one lies as near as that. */
function worstWitnesses({ witnesses, distances }: Testimony, threshold: number): number[] {
  const beyond: number[] = [];
  for (let w = 0; w < distances.length; w++) if (distances[w] > threshold) beyond.push(w);
  const worst: number[] = [];
  for (const w of beyond.sort((a, b) => distances[b] - distances[a])) {
    const isApart = worst.every(
      (other) =>
        squaredDistance(witnesses, WITNESS_FLOATS * w, witnesses, WITNESS_FLOATS * other) > threshold ** 2,
    );
    if (isApart && worst.push(w) === MAX_NEW_PINS) break;
  }
  return worst;
}

function nearestRemovedVertex(
  { positions }: Patch,
  { isKept, witnesses }: Testimony,
  witness: number,
): number {
  let nearest = 0;
  let least = Infinity;
  for (let vertex = 0; vertex < isKept.length; vertex++) {
    if (isKept[vertex]) continue;
    const squared = squaredDistance(positions, 3 * vertex, witnesses, WITNESS_FLOATS * witness);
    if (squared >= least) continue;
    least = squared;
    nearest = vertex;
  }
  return nearest;
}

/**
 * Adds a pin at each place that lies beyond `threshold`. A pin is the distance that was measured when its
 * vertex went, and 0 is none.
 *
 * A component can shrink onto a pinned vertex, and so vanish. Where it has, or where a distance beyond
 * `lossDistance` says that it would, the vertex's neighbours are pinned too.
 */
export function withMorePins(
  patch: Patch,
  pins: Float32Array,
  testimony: Testimony,
  threshold: number,
  lossDistance: number,
): Float32Array {
  const { indices, locks } = patch;
  const more = pins.slice();
  for (const witness of worstWitnesses(testimony, threshold).reverse()) {
    const distance = Math.min(testimony.distances[witness], MAX_PIN_FACTOR * lossDistance);
    const vertex = nearestRemovedVertex(patch, testimony, witness);
    more[vertex] = distance;
    if (distance <= lossDistance && !pins[vertex] && !locks[vertex]) continue;
    for (let corner = indices.indexOf(vertex); corner >= 0; corner = indices.indexOf(vertex, corner + 1)) {
      for (let i = 0; i < 3; i++) more[indices[corner - (corner % 3) + i]] = distance;
    }
  }
  return more;
}
