// Geometry as plain data, which can pass between threads and into a page. Copying an object costs far more
// than copying a number, so each mesh is a row of numbers, and all that meshes share is listed once.

import type { CheckedMaterial } from './check-material.ts';
import { ClusterRun, type ClusterTable } from './cluster-table.ts';
import type { Clusters, Geometry, Levels } from './geometry.ts';

type PackedLevels = Omit<Levels, 'coarse'> & { coarse: ClusterTable };

export interface PackedMeshes {
  rows: Float64Array;
  tables: ClusterTable[];
  materials: (readonly CheckedMaterial[])[];
  levels: (PackedLevels | undefined)[];
}

const ROW_LENGTH = 26;
/** A smaller array is quicker to copy than to move, and may be a constant that other meshes need. */
const MOVED_BYTES = 2 ** 14;

function inMemory(clusters: Clusters): ClusterRun {
  if (clusters instanceof ClusterRun) return clusters;
  throw new Error('only clusters that are in memory can be packed');
}

function numberIn<Item>(numbers: Map<Item, number>, item: Item): number {
  if (!numbers.has(item)) numbers.set(item, numbers.size);
  return numbers.get(item) as number;
}

/** The result shares the meshes' arrays. */
export function packMeshes(meshes: readonly Geometry[]): PackedMeshes {
  const rows = new Float64Array(ROW_LENGTH * meshes.length);
  const tables = new Map<ClusterTable, number>();
  const materials = new Map<Geometry['materials'], number>();
  const levels = new Map<Levels | undefined, number>();
  let at = 0;
  const put = (...values: number[]): void => {
    for (const value of values) rows[at++] = value;
  };
  const putRun = ({ table, first, count }: ClusterRun): void => put(numberIn(tables, table), first, count);
  for (const mesh of meshes) {
    put(mesh.sourceTriangleCount, mesh.drawnTriangleCount, ...mesh.bounds.min, ...mesh.bounds.max);
    put(
      ...mesh.offset,
      ...mesh.sphere,
      Number(mesh.hasNormals),
      mesh.attributes,
      numberIn(materials, mesh.materials),
    );
    putRun(inMemory(mesh.exact));
    putRun(inMemory(mesh.linesAndPoints));
    put(numberIn(levels, mesh.levels), numberIn(levels, mesh.lineAndPointLevels));
  }
  return {
    rows,
    tables: [...tables.keys()],
    materials: [...materials.keys()],
    levels: Array.from(levels.keys(), (some) => some && { ...some, coarse: inMemory(some.coarse).table }),
  };
}

export function unpackMeshes({ rows, tables, materials, levels: packedLevels }: PackedMeshes): Geometry[] {
  const levels = packedLevels.map((packed) =>
    packed ? { ...packed, coarse: new ClusterRun(packed.coarse) } : undefined,
  );
  let at = 0;
  const next = (): number => rows[at++];
  const nextRun = (): ClusterRun => new ClusterRun(tables[next()], next(), next());
  return Array.from({ length: rows.length / ROW_LENGTH }, () => ({
    sourceTriangleCount: next(),
    drawnTriangleCount: next(),
    bounds: { min: [next(), next(), next()], max: [next(), next(), next()] },
    offset: [next(), next(), next()],
    sphere: [next(), next(), next(), next()],
    hasNormals: next() === 1,
    attributes: next(),
    materials: materials[next()],
    exact: nextRun(),
    linesAndPoints: nextRun(),
    levels: levels[next()],
    lineAndPointLevels: levels[next()],
    pages: undefined,
  }));
}

function viewsIn(value: unknown): ArrayBufferView[] {
  if (ArrayBuffer.isView(value)) return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(viewsIn) : [];
}

/** The memory of the large typed arrays anywhere in plain data, to be moved to another thread. */
export function buffersOf(data: object): ArrayBuffer[] {
  const large = viewsIn(data).filter(({ byteLength }) => byteLength >= MOVED_BYTES);
  return [...new Set(large.map((view) => view.buffer as ArrayBuffer))];
}
