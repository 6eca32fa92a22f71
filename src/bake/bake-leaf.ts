// From the rows of a leaf to its exact clusters, on the mesh's grid.

import { mat4d } from 'wgpu-matrix';
import type { MeshCoding } from '../io/baked/geometry-codec.ts';
import { floatScale, isOnScale } from '../io/baked/scales.ts';
import { type Measures, measureModel } from '../io/measure-model.ts';
import { numbersBelow, pickCorners, pickPositions, pickValues } from '../mesh/arrays.ts';
import { cutIntoClusters } from '../mesh/build-mesh.ts';
import type { PackedCluster } from '../mesh/cluster.ts';
import { DEFAULT_CREASE_ANGLE_DEGREES } from '../mesh/normals.ts';
import type { Rim } from '../mesh/pages.ts';
import { type WeldedMesh, weld } from '../mesh/weld.ts';
import { meshOfRows, type RowLayout } from './rows.ts';

/** Triangles of other leaves. */
export interface Halo extends Rim {
  owners: Uint32Array;
}

export interface Leaf {
  triangles: PackedCluster[];
  linesAndPoints: PackedCluster[];
  halo: Halo;
  drawnTriangles: number;
  /** Under each of the transforms that were given. */
  measures: Measures[];
}

/** A value that is too large for the grid stays as it is. */
function snap(values: Float32Array, step: number): void {
  const scale = floatScale(step);
  for (let i = 0; step > 0 && i < values.length; i++) {
    const snapped = scale.toValue(scale.toIndex(values[i])) + 0;
    if (Math.abs(snapped - values[i]) <= step && isOnScale(scale, snapped)) values[i] = snapped;
  }
}

/** Two corners that have come to one place leave no area, and the triangles on either side then meet. */
function hasThreePlaces({ positions: p, indices }: WeldedMesh, triangle: number): boolean {
  for (let k = 0; k < 3; k++) {
    const [a, b] = [3 * indices[3 * triangle + k], 3 * indices[3 * triangle + ((k + 1) % 3)]];
    if (p[a] === p[b] && p[a + 1] === p[b + 1] && p[a + 2] === p[b + 2]) return false;
  }
  return true;
}

/** `transforms` are without translation. */
export async function leafOf(
  rows: Uint32Array,
  leaf: number,
  layout: RowLayout,
  coding: MeshCoding,
  transforms: Float64Array[],
): Promise<Leaf> {
  const { source, numbers, owners, materials } = meshOfRows(rows, layout, coding.materialFlags);
  for (const uvs of [source.uvs, source.secondUvs]) if (uvs) snap(uvs, coding.uvStep);
  // Normals come first. On a fine scan, the steps of the grid would show in them.
  const welded = await weld(source, DEFAULT_CREASE_ANGLE_DEGREES, () => {});
  for (const positions of new Set([source.positions, welded.positions, welded.sourcePositions]))
    snap(positions, coding.positionStep);

  const kept = numbersBelow(welded.sourceTriangles.length).filter(
    (t) => owners[welded.sourceTriangles[t]] === leaf && hasThreePlaces(welded, t),
  );
  welded.indices = pickCorners(welded.indices, kept);
  welded.sourceTriangles = pickValues(welded.sourceTriangles, kept);
  welded.innerEdges &&= new Uint8Array(pickValues(welded.innerEdges, kept));
  const { exact, linesAndPoints } = await cutIntoClusters(source, welded, () => {});
  for (const cluster of [...exact, ...linesAndPoints])
    cluster.sourceTriangles = pickValues(numbers, cluster.sourceTriangles);

  const triangles = numbersBelow(source.indices.length / 3);
  const [own, foreign] = [true, false].map((isOwn) =>
    triangles.filter((t) => (owners[t] === leaf) === isOwn),
  );
  const meshes = [{ ...source, indices: pickCorners(source.indices, own) }];
  return {
    triangles: exact,
    linesAndPoints,
    halo: {
      positions: pickPositions(source.positions, pickCorners(source.indices, foreign)),
      materials: pickValues(materials, foreign),
      owners: pickValues(owners, foreign),
    },
    drawnTriangles: kept.length,
    measures: transforms.map((linear) =>
      measureModel({
        meshes,
        root: { name: '', transform: mat4d.translate(linear, layout.offset), mesh: 0, children: [] },
      }),
    ),
  };
}
