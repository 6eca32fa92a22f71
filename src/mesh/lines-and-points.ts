// Lines and points are stored as clusters of triangles without area: a line from
// a to b is (a, b, b), and a point (a, a, a). They are numbered after the triangles, lines first.

import { numbersBelow, pickPositions, pickRows, pickValues, Renumbering } from './arrays.ts';
import { attributeRows, flagsOfMaterial, groupByFlags } from './attributes.ts';
import type { CheckedSource } from './check-source.ts';
import { type PackedCluster, type Piece, packCluster } from './cluster.ts';
import { splitSpatially } from './kd-tree.ts';
import { CLUSTER_HOLDS_LINES_AND_POINTS, MAX_CLUSTER_VERTICES } from './layout.ts';
import { packNormals } from './normals.ts';
import type { Checkpoint } from './slices.ts';

/** Line styles draw only the edge from a to b. */
const INNER_EDGES = new Uint8Array(MAX_CLUSTER_VERTICES).fill(0b110);

interface LinesOrPoints {
  /** Of the source: `width` for each line or point. */
  vertices: Uint32Array;
  width: number;
  firstNumber: number;
}

/** The lines or points that have finite vertices, in sets that fit a cluster and lie together. */
function nearbySets({ vertices, width }: LinesOrPoints, positions: Float32Array): Uint32Array[] {
  const drawable = new Uint32Array(vertices.length / width);
  const centres = new Float32Array(3 * drawable.length);
  let count = 0;
  for (let lineOrPoint = 0; lineOrPoint < drawable.length; lineOrPoint++) {
    const start = 3 * vertices[width * lineOrPoint];
    const end = 3 * vertices[width * lineOrPoint + width - 1];
    if (Number.isNaN(positions[start] + positions[end])) continue;
    for (let axis = 0; axis < 3; axis++) {
      centres[3 * count + axis] = (positions[start + axis] + positions[end + axis]) / 2;
    }
    drawable[count++] = lineOrPoint;
  }
  return splitSpatially(centres.subarray(0, 3 * count), MAX_CLUSTER_VERTICES / width).map((set) =>
    pickValues(drawable, set).sort(),
  );
}

/** Each has one vertex of its own, or each has two, in order. */
type LoosePiece = Omit<Piece, 'indices' | 'innerEdges'>;

export function packLinesOrPoints(piece: LoosePiece, renumbering: Renumbering): PackedCluster {
  const { positions, normals, attributes, sourceTriangles } = piece;
  const count = sourceTriangles.length;
  const width = positions.length / 3 / count;
  const indices = new Uint32Array(3 * count);
  for (let i = 0; i < count; i++) {
    indices[3 * i] = width * i;
    indices[3 * i + 1] = indices[3 * i + 2] = width * i + width - 1;
  }
  const whole = { positions, normals, attributes, indices, sourceTriangles, innerEdges: INNER_EDGES };
  const { packed } = packCluster(whole, numbersBelow(count), renumbering);
  packed.descriptor |= CLUSTER_HOLDS_LINES_AND_POINTS;
  return packed;
}

function pieceOf(
  source: CheckedSource,
  positions: Float32Array,
  list: LinesOrPoints,
  chosen: Uint32Array,
): LoosePiece {
  const { normals, materialWords } = source;
  const { width, firstNumber } = list;
  const vertices = pickRows(list.vertices, list.vertices.length / width, chosen);
  const words =
    materialWords && vertices.map((_, i) => materialWords[firstNumber + chosen[Math.floor(i / width)]]);
  return {
    positions: pickPositions(positions, vertices),
    normals: normals && packNormals(pickPositions(normals, vertices)),
    attributes: attributeRows(source, vertices, words),
    sourceTriangles: chosen.map((lineOrPoint) => firstNumber + lineOrPoint),
  };
}

/** `positions` are the source's as they are stored, with NaN for a vertex that is not finite. */
export async function lineAndPointClusters(
  source: CheckedSource,
  positions: Float32Array,
  report: (doneCount: number) => ReturnType<Checkpoint>,
): Promise<PackedCluster[]> {
  const { indices, lines = new Uint32Array(), points = new Uint32Array(), materialWords } = source;
  const lists: LinesOrPoints[] = [
    { vertices: lines, width: 2, firstNumber: indices.length / 3 },
    { vertices: points, width: 1, firstNumber: indices.length / 3 + lines.length / 2 },
  ];
  const renumbering = new Renumbering(MAX_CLUSTER_VERTICES);
  const clusters: PackedCluster[] = [];
  let done = 0;
  for (const list of lists) {
    for (const set of nearbySets(list, positions)) {
      await report(done);
      const flagsOf = (i: number): number => flagsOfMaterial(materialWords?.[list.firstNumber + set[i]] ?? 0);
      for (const group of materialWords ? groupByFlags(set.length, flagsOf) : [undefined]) {
        const chosen = group ? pickValues(set, group) : set;
        clusters.push(packLinesOrPoints(pieceOf(source, positions, list, chosen), renumbering));
      }
      done += set.length;
    }
  }
  return clusters;
}
