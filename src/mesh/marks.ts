// Lines and points, together called marks, are stored as clusters of triangles without area: a line from
// a to b is (a, b, b), and a point (a, a, a). They are numbered after the triangles, lines first.

import { attributeRows, groupByShape, shapeOfMaterial } from './attributes.ts';
import type { CheckedSource } from './check-source.ts';
import { type PackedCluster, type Piece, packCluster } from './cluster-table.ts';
import { splitSpatially } from './kd-tree.ts';
import { MAX_CLUSTER_VERTICES, SHAPE_MARKS } from './layout.ts';
import { packNormals } from './normals.ts';
import type { Checkpoint } from './progress.ts';
import { pickPositions, pickRows, pickValues, Renumbering } from './renumber.ts';

/** Line styles draw only the edge from a to b. */
const INNER_EDGES = 0b110;

interface MarkList {
  /** Of the source: `width` for each mark. */
  vertices: Uint32Array;
  width: number;
  firstNumber: number;
}

/** The marks that have finite vertices, in sets that fit a cluster and lie together. */
function nearbySets({ vertices, width }: MarkList, positions: Float32Array): Uint32Array[] {
  const drawable = new Uint32Array(vertices.length / width);
  const centres = new Float32Array(3 * drawable.length);
  let count = 0;
  for (let mark = 0; mark < drawable.length; mark++) {
    const start = 3 * vertices[width * mark];
    const end = 3 * vertices[width * mark + width - 1];
    if (Number.isNaN(positions[start] + positions[end])) continue;
    for (let axis = 0; axis < 3; axis++) {
      centres[3 * count + axis] = (positions[start + axis] + positions[end + axis]) / 2;
    }
    drawable[count++] = mark;
  }
  return splitSpatially(centres.subarray(0, 3 * count), MAX_CLUSTER_VERTICES / width).map((set) =>
    pickValues(drawable, set).sort(),
  );
}

function pieceOf(source: CheckedSource, positions: Float32Array, list: MarkList, marks: Uint32Array): Piece {
  const { normals, materialWords } = source;
  const { width, firstNumber } = list;
  const vertices = pickRows(list.vertices, list.vertices.length / width, marks);
  const words =
    materialWords && vertices.map((_, i) => materialWords[firstNumber + marks[Math.floor(i / width)]]);
  const indices = new Uint32Array(3 * marks.length);
  for (let mark = 0; mark < marks.length; mark++) {
    indices[3 * mark] = width * mark;
    indices[3 * mark + 1] = indices[3 * mark + 2] = width * mark + width - 1;
  }
  return {
    positions: pickPositions(positions, vertices),
    normals: normals && packNormals(pickPositions(normals, vertices)),
    attributes: attributeRows(source, vertices, words),
    indices,
    sourceTriangles: marks.map((mark) => firstNumber + mark),
    innerEdges: new Uint8Array(marks.length).fill(INNER_EDGES),
  };
}

/** `positions` are the source's as they are stored, with NaN for a vertex that is not finite. */
export async function markClusters(
  source: CheckedSource,
  positions: Float32Array,
  report: (doneMarks: number) => ReturnType<Checkpoint>,
): Promise<PackedCluster[]> {
  const { indices, lines = new Uint32Array(), points = new Uint32Array(), materialWords } = source;
  const lists: MarkList[] = [
    { vertices: lines, width: 2, firstNumber: indices.length / 3 },
    { vertices: points, width: 1, firstNumber: indices.length / 3 + lines.length / 2 },
  ];
  const renumbering = new Renumbering(MAX_CLUSTER_VERTICES);
  const clusters: PackedCluster[] = [];
  let done = 0;
  for (const list of lists) {
    for (const set of nearbySets(list, positions)) {
      await report(done);
      const shapeOf = (i: number): number => shapeOfMaterial(materialWords?.[list.firstNumber + set[i]] ?? 0);
      for (const group of materialWords ? groupByShape(set.length, shapeOf) : [undefined]) {
        const marks = group ? pickValues(set, group) : set;
        const all = marks.map((_, i) => i);
        const { packed } = packCluster(pieceOf(source, positions, list, marks), all, renumbering);
        clusters.push({ ...packed, shape: packed.shape | SHAPE_MARKS });
      }
      done += set.length;
    }
  }
  return clusters;
}
