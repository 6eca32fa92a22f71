// Quadrics remove the smallest connected components first, wherever those lie, and so tear wide gaps into a cloud of them.
// This keeps components that are evenly spread instead: Gonzalez's farthest-first traversal (1985).

import { DisjointSets } from '../edges/disjoint-sets.ts';
import type { Patch, Triangles } from './patch.ts';
import { pickTriangles } from './reduce.ts';

/** With fewer, one component more or less decides too much. */
const MIN_COMPONENTS = 8;

interface Component {
  /** Any one of its vertices. */
  vertex: number;
  triangles: number[];
  /** From that vertex to the farthest other. */
  reach: number;
  /** From that vertex to the nearest component that is kept. */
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

function componentsOf(patch: Patch, roots: Uint32Array): Component[] {
  const components = new Map<number, Component>();
  roots.forEach((root, vertex) => {
    const component = components.get(root) ?? {
      vertex: root,
      triangles: [],
      reach: 0,
      gap: Infinity,
      isLocked: false,
    };
    components.set(root, component);
    component.reach = Math.max(component.reach, distanceBetween(patch.positions, root, vertex));
    component.isLocked ||= patch.locks[vertex] > 0;
  });
  for (let t = 0; t < patch.indices.length / 3; t++)
    components.get(roots[patch.indices[3 * t]])?.triangles.push(t);
  return [...components.values()];
}

/** Drops whole components, but none that goes on in another group. Returns nothing if the patch has too few. */
export function thinOutComponents(patch: Patch, targetTriangles: number): Triangles | undefined {
  const roots = rootsOf(patch);
  let componentCount = 0;
  for (let vertex = 0; vertex < roots.length; vertex++) if (roots[vertex] === vertex) componentCount++;
  if (componentCount < MIN_COMPONENTS) return undefined;
  const components = componentsOf(patch, roots);

  const need = ({ isLocked, gap, reach }: Component): number => (isLocked ? Infinity : gap + reach);
  const kept: number[] = [];
  let next = 0;
  while (
    components.length > 0 &&
    (components[next].isLocked || kept.length + components[next].triangles.length <= targetTriangles)
  ) {
    const [{ vertex, triangles }] = components.splice(next, 1);
    for (const triangle of triangles) kept.push(triangle);
    next = 0;
    components.forEach((component, i) => {
      component.gap = Math.min(component.gap, distanceBetween(patch.positions, vertex, component.vertex));
      if (need(component) > need(components[next])) next = i;
    });
  }
  return pickTriangles(
    patch,
    kept.sort((a, b) => a - b),
  );
}
