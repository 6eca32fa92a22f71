import { type PackedCluster, triangleCountOf } from './cluster.ts';
import type { Clusters } from './geometry.ts';

/** Clusters in memory, of one mesh or of many. Plain data, so that it can pass between threads. */
export interface ClusterTable {
  descriptors: Uint32Array;
  /** Four numbers a cluster. */
  spheres: Float32Array;
  cones: Float32Array;
  /** Cluster c has the words from `wordStarts[c]` up to `wordStarts[c + 1]`. */
  wordStarts: Uint32Array;
  words: Uint32Array;
  /** The same for the numbers of its triangles. */
  triangleStarts: Uint32Array;
  sourceTriangles: Uint32Array;
}

export function toClusterTable(clusters: PackedCluster[]): ClusterTable {
  const count = clusters.length;
  const table: ClusterTable = {
    descriptors: new Uint32Array(count),
    spheres: new Float32Array(4 * count),
    cones: new Float32Array(4 * count),
    wordStarts: new Uint32Array(count + 1),
    words: new Uint32Array(clusters.reduce((sum, { words }) => sum + words.length, 0)),
    triangleStarts: new Uint32Array(count + 1),
    sourceTriangles: new Uint32Array(
      clusters.reduce((sum, { descriptor }) => sum + triangleCountOf(descriptor), 0),
    ),
  };
  clusters.forEach(({ descriptor, words, sphere, cone, sourceTriangles }, c) => {
    table.descriptors[c] = descriptor;
    for (let i = 0; i < 4; i++) {
      table.spheres[4 * c + i] = sphere[i];
      table.cones[4 * c + i] = cone[i];
    }
    table.wordStarts[c + 1] = table.wordStarts[c] + words.length;
    table.words.set(words, table.wordStarts[c]);
    table.triangleStarts[c + 1] = table.triangleStarts[c] + sourceTriangles.length;
    table.sourceTriangles.set(sourceTriangles, table.triangleStarts[c]);
  });
  return table;
}

/** A run of the clusters of a table. */
export class ClusterRun implements Clusters {
  readonly table: ClusterTable;
  readonly first: number;
  readonly count: number;

  constructor(table: ClusterTable, first = 0, count = table.descriptors.length) {
    this.table = table;
    this.first = first;
    this.count = count;
  }

  sphereOf(cluster: number): Float32Array {
    return this.table.spheres.subarray(4 * (this.first + cluster), 4 * (this.first + cluster + 1));
  }

  coneOf(cluster: number): Float32Array {
    return this.table.cones.subarray(4 * (this.first + cluster), 4 * (this.first + cluster + 1));
  }

  descriptorOf(cluster: number): number {
    return this.table.descriptors[this.first + cluster];
  }

  wordsOf(cluster: number): Uint32Array {
    const { words, wordStarts } = this.table;
    return words.subarray(wordStarts[this.first + cluster], wordStarts[this.first + cluster + 1]);
  }

  sourceTrianglesOf(cluster: number): Uint32Array {
    const { sourceTriangles, triangleStarts } = this.table;
    return sourceTriangles.subarray(
      triangleStarts[this.first + cluster],
      triangleStarts[this.first + cluster + 1],
    );
  }
}

export const NO_CLUSTERS = new ClusterRun(toClusterTable([]));
