// Quadrics remove the smallest parts first, wherever those lie, and so tear wide gaps into a cloud of them.
// This keeps parts that are evenly spread instead: Gonzalez's farthest-first traversal (1985).

import { DisjointSets } from '../edges/disjoint-sets.ts';
import type { Patch, Triangles } from './patch.ts';
import { pickTriangles } from './reduce.ts';

/** With fewer, one part more or less decides too much. */
const MIN_PARTS = 8;

interface Part {
  /** Any one of its vertices. */
  vertex: number;
  triangles: number[];
  /** From that vertex to the farthest other. */
  reach: number;
  /** From that vertex to the nearest part that is kept. */
  gap: number;
  isLocked: boolean;
}

function distanceBetween(positions: Float32Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** For each vertex, one that stands for all that edges join it to. */
function rootsOf({ indices, points }: Patch): Uint32Array {
  const sets = new DisjointSets(points.length);
  for (let at = 0; at < indices.length; at += 3) {
    sets.join(indices[at], indices[at + 1]);
    sets.join(indices[at + 1], indices[at + 2]);
  }
  const roots = new Uint32Array(points.length);
  for (let vertex = 0; vertex < roots.length; vertex++) roots[vertex] = sets.leaderOf(vertex);
  return roots;
}

function partsOf(patch: Patch, roots: Uint32Array): Part[] {
  const parts = new Map<number, Part>();
  roots.forEach((root, vertex) => {
    const part = parts.get(root) ?? { vertex: root, triangles: [], reach: 0, gap: Infinity, isLocked: false };
    parts.set(root, part);
    part.reach = Math.max(part.reach, distanceBetween(patch.positions, root, vertex));
    part.isLocked ||= patch.locks[vertex] > 0;
  });
  for (let t = 0; t < patch.indices.length / 3; t++)
    parts.get(roots[patch.indices[3 * t]])?.triangles.push(t);
  return [...parts.values()];
}

/** Drops whole parts, but none that goes on in another group. Returns nothing if the patch has too few. */
export function thinOutParts(patch: Patch, targetTriangles: number): Triangles | undefined {
  const roots = rootsOf(patch);
  let partCount = 0;
  for (let vertex = 0; vertex < roots.length; vertex++) if (roots[vertex] === vertex) partCount++;
  if (partCount < MIN_PARTS) return undefined;
  const parts = partsOf(patch, roots);

  const need = ({ isLocked, gap, reach }: Part): number => (isLocked ? Infinity : gap + reach);
  const kept: number[] = [];
  let next = 0;
  while (
    parts.length > 0 &&
    (parts[next].isLocked || kept.length + parts[next].triangles.length <= targetTriangles)
  ) {
    const [{ vertex, triangles }] = parts.splice(next, 1);
    for (const triangle of triangles) kept.push(triangle);
    next = 0;
    parts.forEach((part, i) => {
      part.gap = Math.min(part.gap, distanceBetween(patch.positions, vertex, part.vertex));
      if (need(part) > need(parts[next])) next = i;
    });
  }
  return pickTriangles(
    patch,
    kept.sort((a, b) => a - b),
  );
}
