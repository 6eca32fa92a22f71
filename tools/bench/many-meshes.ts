// `zmin render` of many one-triangle meshes, beside the same triangles in one mesh.

import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { judged, type Table } from '../../demos/benchmark/study.ts';
import { ZminError } from '../../src/errors.ts';
import { decodeImage } from '../../src/io/images/decode-image.ts';
import { buildCode } from '../build.ts';
import { COMMAND, nodeProcess, ROUNDS, timeInTurns } from './in-turns.ts';

const COUNTS = [10_000, 100_000];
const MAX_RATIO = 3;
/** Each mesh has a transform of its own, whose rounding moves a few edges across a sample. */
const MAX_DIFFERING_SHARE = 0.001;
const GLTF_FLOAT = 5126;

/** The coordinates of each mesh's corners. */
type Meshes = number[][];

/** Triangles in the cells of a square. */
function trianglesOf(count: number): Meshes {
  const side = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, i) => {
    const [x, y] = [i % side, Math.floor(i / side)];
    return [x, y, 0, x + 0.75, y, 0, x, y + 0.75, 0];
  });
}

function objOf(meshes: Meshes): string {
  const lines = meshes.flatMap((corners, mesh) => {
    const statements = [`g part${mesh}`];
    for (let at = 0; at < corners.length; at += 3) {
      statements.push(`v ${corners.slice(at, at + 3).join(' ')}`);
      if (at % 9 === 6) statements.push('f -3 -2 -1');
    }
    return statements;
  });
  return `${lines.join('\n')}\n`;
}

/** The meshes are of one size. */
function gltfOf(meshes: Meshes): string {
  const bytes = Buffer.from(new Float32Array(meshes.flat()).buffer);
  const extreme = (corners: number[], pick: (a: number, b: number) => number): number[] =>
    [0, 1, 2].map((axis) => corners.filter((_, i) => i % 3 === axis).reduce((a, b) => pick(a, b)));
  return JSON.stringify({
    asset: { version: '2.0' },
    buffers: [{ uri: `data:;base64,${bytes.toString('base64')}`, byteLength: bytes.length }],
    bufferViews: [{ buffer: 0, byteLength: bytes.length, byteStride: 12 }],
    accessors: meshes.map((corners, mesh) => ({
      bufferView: 0,
      byteOffset: 4 * corners.length * mesh,
      componentType: GLTF_FLOAT,
      count: corners.length / 3,
      type: 'VEC3',
      min: extreme(corners, Math.min),
      max: extreme(corners, Math.max),
    })),
    meshes: meshes.map((_, mesh) => ({ primitives: [{ attributes: { POSITION: mesh } }] })),
    nodes: meshes.map((_, mesh) => ({ mesh })),
    scenes: [{ nodes: [...meshes.keys()] }],
  });
}

const WRITERS = { obj: objOf, gltf: gltfOf };

async function checkSamePicture(names: string[]): Promise<void> {
  const [first, second] = await Promise.all(
    names.map(async (name) => (await decodeImage({ name, bytes: await readFile(name) })).data),
  );
  if (first.filter((value, i) => value !== second[i]).length > MAX_DIFFERING_SHARE * first.length)
    throw new ZminError('device', `${names.join(' and ')} do not show the same`);
}

/** The median times of the command for two files, which take turns. */
async function timeRenders(paths: string[], adapter: string): Promise<number[]> {
  const times = await timeInTurns(
    paths.map((path) => nodeProcess(COMMAND, 'render', path, '-o', `${path}.png`, '--adapter', adapter)),
  );
  await checkSamePicture(paths.map((path) => `${path}.png`));
  return times;
}

export async function benchManyMeshes(adapter: string, onProgress: (text: string) => void): Promise<Table> {
  await buildCode();
  const folder = await mkdtemp(join(tmpdir(), 'zmin-bench-'));
  const rows: string[][] = [];
  try {
    for (const [format, textOf] of Object.entries(WRITERS)) {
      for (const count of COUNTS) {
        const name = `${count.toLocaleString('en')} triangles, .${format}`;
        onProgress(`Timing ${name}`);
        const triangles = trianglesOf(count);
        const paths = ['many', 'one'].map((stem) => join(folder, `${stem}.${format}`));
        await writeFile(paths[0], textOf(triangles));
        await writeFile(paths[1], textOf([triangles.flat()]));
        const [many, one] = await timeRenders(paths, adapter);
        const microsecondsEach = (1000 * (many - one)) / count;
        const figures = [many, one, microsecondsEach].map((figure) => figure.toFixed(0));
        rows.push([name, ...figures, ...judged(many / one, MAX_RATIO)]);
      }
    }
  } finally {
    await rm(folder, { recursive: true });
  }
  return {
    title: 'Many small meshes',
    note: `Milliseconds of zmin render from start to exit, with --adapter ${adapter}, as medians of ${ROUNDS} turns.`,
    head: ['File', 'A mesh each', 'One mesh', 'Microseconds more a mesh', 'Ratio', 'Goal'],
    rows,
  };
}
