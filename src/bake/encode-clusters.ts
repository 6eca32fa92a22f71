// From clusters to the body of their page.

import { growthOrder, next, previous } from '../io/baked/connectivity-codec.ts';
import {
  blankBody,
  COLORS_OF_BYTES,
  codeBody,
  codeSourceTriangles,
  HAS_NORMALS,
  HOLDS_LINES_AND_POINTS,
  type MeshCoding,
  type PageBody,
  scaleOf,
  UVS_ON_GRID,
} from '../io/baked/geometry-codec.ts';
import { Encoder } from '../io/baked/range-coder.ts';
import { floatScale, isOnScale } from '../io/baked/scales.ts';
import { roundedNormalHalf } from '../io/baked/wedge-codec.ts';
import { concatenate, pickValues, Renumbering } from '../mesh/arrays.ts';
import { MAX_MATERIALS, ROW_ATTRIBUTES } from '../mesh/attributes.ts';
import {
  attributesOf,
  cornerVertex,
  holdsLinesAndPoints,
  normalsOf,
  type PackedCluster,
  positionsOf,
  triangleCountOf,
  vertexCountOf,
} from '../mesh/cluster.ts';
import { firstOccurrences } from '../mesh/deduplicate.ts';

import { cornersByVertex } from '../mesh/normals.ts';
import type { Rim } from '../mesh/pages.ts';

export type ClusterWords = Pick<PackedCluster, 'descriptor' | 'words' | 'sourceTriangles'>;

export interface EncodedClusters {
  body: Uint8Array;
  numbers: Uint8Array;
  /** Of the clusters as they will be decoded. */
  wordCount: number;
}

/** The vertices of all clusters, and after them the corners of the rims, which have only a position. */
interface Vertices {
  positions: Float32Array;
  normals: Uint32Array;
  rows: Uint32Array;
  /** Of a row. */
  width: number;
}

interface Triangles {
  vertices: Uint32Array;
  groups: Uint32Array;
  innerEdges: Uint8Array;
  /** The source's number for one of a cluster, and the material for one of a rim. */
  labels: Uint32Array;
}

function verticesOf(clusters: ClusterWords[], rims: Rim[]): Vertices {
  const of = <Values>(pick: (words: Uint32Array, descriptor: number) => Values): Values[] =>
    clusters.map(({ words, descriptor }) => pick(words, descriptor));
  return {
    positions: concatenate(Float32Array, [...of(positionsOf), ...rims.map(({ positions }) => positions)]),
    normals: concatenate(Uint32Array, of(normalsOf)),
    rows: concatenate(Uint32Array, of(attributesOf)),
    width: of(attributesOf)[0].length / vertexCountOf(clusters[0].descriptor),
  };
}

function trianglesOf(clusters: ClusterWords[], rims: Rim[]): Triangles {
  const labels = concatenate(Uint32Array, [
    ...clusters.map(({ sourceTriangles }) => sourceTriangles),
    ...rims.map(({ materials }) => materials),
  ]);
  const vertices = new Uint32Array(3 * labels.length);
  const groups = new Uint32Array(labels.length);
  const innerEdges = new Uint8Array(labels.length);
  let [t, firstVertex] = [0, 0];
  clusters.forEach(({ descriptor, words }, c) => {
    for (let i = 0; i < triangleCountOf(descriptor); i++, t++) {
      for (let k = 0; k < 3; k++) vertices[3 * t + k] = firstVertex + cornerVertex(words[i], k);
      groups[t] = c;
      innerEdges[t] = words[i] >>> 24;
    }
    firstVertex += vertexCountOf(descriptor);
  });
  for (let corner = 3 * t; corner < vertices.length; corner++) vertices[corner] = firstVertex++;
  groups.fill(clusters.length, t).fill(clusters.length + 1, t + rims[0].materials.length);
  return { vertices, groups, innerEdges, labels };
}

/** The halves of a packed normal, as they are coded. Only the word 0, which is no normal, may give two zeros. */
function normalHalves(word: number, droppedBits: number): number[] {
  const halves = [word & 0xffff, word >>> 16].map((half) => roundedNormalHalf(half, droppedBits));
  return word !== 0 && halves[0] + halves[1] === 0 ? normalHalves(0xffffffff, droppedBits) : halves;
}

/** For each vertex of the clusters, the first at its point that has the same normal and attributes. */
function wedgesOf({ normals, rows, width }: Vertices, points: Uint32Array): Uint32Array {
  const keys = new Uint32Array((2 + width) * points.length);
  for (let vertex = 0, at = 0; vertex < points.length; vertex++) {
    keys[at++] = points[vertex];
    keys[at++] = vertex < normals.length ? normals[vertex] : 0;
    for (let i = width * vertex; i < width * (vertex + 1); i++) keys[at++] = rows[i];
  }
  return firstOccurrences(keys, 2 + width);
}

function fillWedges(body: PageBody, vertices: Vertices, chosen: Uint32Array, coding: MeshCoding): void {
  const { wedges } = body;
  const { rows, width: rowWords } = vertices;
  const [floats, halves] = [new Float32Array(rows.buffer), new Uint16Array(rows.buffer)];
  wedges.materials?.set(chosen.map((vertex) => rows[rowWords * vertex] % MAX_MATERIALS));

  const columns = ROW_ATTRIBUTES.filter(({ name }) => wedges[name]).flatMap(
    ({ name, width, toHalfWord }, place) =>
      Array.from({ length: width }, (_, k) => {
        const values = Array.from(chosen, (vertex) => {
          const at = rowWords * vertex + (wedges.materials ? 1 : 0) + 2 * place;
          return toHalfWord ? halves[2 * at + k] : floats[at + k];
        });
        return { name, width, k, values };
      }),
  );
  for (const flag of [UVS_ON_GRID, COLORS_OF_BYTES]) {
    const fits = columns.every(({ name, k, values }) => {
      const scale = scaleOf(name, k, flag, coding);
      return values.every((value) => isOnScale(scale, value));
    });
    if (fits) body.flags |= flag;
  }
  for (const { name, width, k, values } of columns) {
    const { toIndex } = scaleOf(name, k, body.flags, coding);
    for (const [wedge, value] of values.entries())
      (wedges[name] as Int32Array)[width * wedge + k] = toIndex(value);
  }
  for (let wedge = 0; wedges.normals && wedge < chosen.length; wedge++)
    wedges.normals.set(normalHalves(vertices.normals[chosen[wedge]], coding.droppedNormalBits), 2 * wedge);
}

/** `origins` are as in `PageBody`. The clusters hold triangles, or they hold lines and points. */
export function encodeClusters(
  clusters: ClusterWords[],
  origins: number[],
  rims: [Rim, Rim],
  coding: MeshCoding,
): EncodedClusters {
  const vertices = verticesOf(clusters, rims);
  const triangles = trianglesOf(clusters, rims);
  const holdsLines = holdsLinesAndPoints(clusters[0].descriptor);
  const vertexCount = vertices.positions.length / 3;
  const ownCount = clusters.reduce((sum, { descriptor }) => sum + vertexCountOf(descriptor), 0);
  const points = firstOccurrences(new Uint32Array(vertices.positions.buffer), 3);
  // A line of no length keeps two ends, or it would be drawn as a point.
  for (let corner = 0; holdsLines && corner < triangles.vertices.length; corner += 3) {
    const [start, end] = triangles.vertices.subarray(corner);
    if (points[start] === points[end]) points[end] = end;
  }
  const wedges = wedgesOf(vertices, points.subarray(0, ownCount));

  const count = triangles.groups.length;
  const order = holdsLines
    ? triangles.groups.map((_, t) => 3 * t)
    : growthOrder(pickValues(points, triangles.vertices), vertexCount);
  const flags = (holdsLines ? HOLDS_LINES_AND_POINTS : 0) | (vertices.normals.length > 0 ? HAS_NORMALS : 0);
  const body = blankBody(flags, origins, count, coding);
  const { growth } = body;
  const ownCorners: number[] = [];
  const ownWedges: number[] = [];
  order.forEach((first, t) => {
    const source = (first / 3) >>> 0;
    growth.groups[t] = triangles.groups[source];
    growth.innerEdges[t] = triangles.innerEdges[source];
    body.rimMaterials[t] = triangles.labels[source];
    const isOwn = growth.groups[t] < clusters.length;
    growth.turns[t] = isOwn ? first % 3 : 0;
    [first, next(first), previous(first)].forEach((corner, k) => {
      growth.corners[3 * t + k] = points[triangles.vertices[corner]];
      if (!isOwn) return;
      ownCorners.push(3 * t + k);
      ownWedges.push(wedges[triangles.vertices[corner]]);
    });
  });

  const renumbering = new Renumbering(vertexCount);
  const position = floatScale(coding.positionStep);
  renumbering.compact(growth.corners).forEach((vertex, point) => {
    for (let axis = 0; axis < 3; axis++)
      growth.points[3 * point + axis] = position.toIndex(vertices.positions[3 * vertex + axis]);
  });
  const numbered = new Uint32Array(ownWedges);
  fillWedges(body, vertices, renumbering.compact(numbered), coding);
  for (let i = 0; i < numbered.length; i++) body.wedges.ofCorners[ownCorners[i]] = numbered[i];

  const [bodyCoder, numberCoder] = [new Encoder(), new Encoder()];
  codeBody(bodyCoder, coding, count, body);
  const { starts, corners: byGroup } = cornersByVertex(growth.groups, clusters.length + 2);
  const own = byGroup.subarray(0, starts[clusters.length]);
  codeSourceTriangles(numberCoder, pickValues(body.rimMaterials, own));
  return {
    body: bodyCoder.finish(),
    numbers: numberCoder.finish(),
    wordCount: wordCountOf(clusters, wedges),
  };
}

/** Vertices that are alike in all become one. */
function wordCountOf(clusters: ClusterWords[], wedges: Uint32Array): number {
  let [sum, first] = [0, 0];
  for (const { descriptor, words } of clusters) {
    const [triangles, vertices] = [triangleCountOf(descriptor), vertexCountOf(descriptor)];
    const distinct = new Set(wedges.subarray(first, first + vertices)).size;
    sum += triangles + (distinct * (words.length - triangles)) / vertices;
    first += vertices;
  }
  return sum;
}
