// Reads one file and prints a `Reading`. It runs in a process of its own, so that the peak memory is its own.

import { readFileSync } from 'node:fs';
import type { Mesh } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { readModel } from 'zmin';

export interface Reading {
  milliseconds: number;
  /** Beyond what the process held before. */
  peakBytes: number;
  triangles: number;
}

async function countTriangles(reader: string, path: string): Promise<number> {
  if (reader === 'zmin') return ((await readModel(path)).meshes[0].indices?.length ?? 0) / 3;
  if (path.endsWith('.ply')) return (new PLYLoader().parse(readFileSync(path).buffer).index?.count ?? 0) / 3;
  const [mesh] = new OBJLoader().parse(readFileSync(path, 'utf8')).children as Mesh[];
  return mesh.geometry.attributes.position.count / 3;
}

const bytesBefore = process.memoryUsage.rss();
const start = performance.now();
const triangles = await countTriangles(process.argv[2], process.argv[3]);
const milliseconds = performance.now() - start;
const reading: Reading = {
  milliseconds,
  peakBytes: 1024 * process.resourceUsage().maxRSS - bytesBefore,
  triangles,
};
console.log(JSON.stringify(reading));
