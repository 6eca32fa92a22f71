// How long vector drawings take: beside a raster picture, and as the triangles grow.

import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { createMesh, Scene } from 'zmin';
import { drawSvg } from 'zmin/drawing';
import { fitCamera } from 'zmin/viewing';
import { createAssets } from '../../demos/benchmark/assets.ts';
import { HEIGHT, WIDTH } from '../../demos/benchmark/conditions.ts';
import { judged, type Table } from '../../demos/benchmark/study.ts';
import { addAssembly } from '../../demos/shared/assembly/assembly.ts';
import { Mesh } from '../../src/mesh/mesh.ts';
import { packMeshes, unpackMeshes } from '../../src/mesh/packed-meshes.ts';
import { buildCode } from '../build.ts';
import { DRAGON_PATH } from './in-node.ts';
import { COMMAND, nodeProcess, ROUNDS, timeInTurns } from './in-turns.ts';

const MAX_COMMAND_RATIO = 3;
const MAX_TENFOLD_RATIO = 13;
/** A little more than a gearbox is wide. */
const GEARBOX_PITCH_MM = 230;

/** Times two pieces of work in turns. */
async function rowOf(name: string, limit: number, ...works: (() => unknown)[]): Promise<string[]> {
  const [subject, baseline] = await timeInTurns(works);
  return [name, subject.toFixed(0), baseline.toFixed(0), ...judged(subject / baseline, limit)];
}

async function commandRow(adapter: string): Promise<string[]> {
  await buildCode();
  const folder = await mkdtemp(join(tmpdir(), 'zmin-bench-'));
  const zmin = (verb: string, output: string): (() => unknown) =>
    nodeProcess(COMMAND, verb, DRAGON_PATH, '-o', join(folder, output), '--adapter', adapter);
  try {
    const name = '`zmin draw` of the dragon, and `zmin render`';
    return await rowOf(name, MAX_COMMAND_RATIO, zmin('draw', 'dragon.svg'), zmin('render', 'dragon.png'));
  } finally {
    await rm(folder, { recursive: true });
  }
}

function draw(scene: Scene): string {
  const camera = fitCamera(scene.bounds, { aspect: WIDTH / HEIGHT });
  return drawSvg(scene, { camera, width: WIDTH, height: HEIGHT });
}

/** Draws a copy, whose edges have yet to be found. */
function drawAfresh({ geometry }: Mesh): string {
  const scene = new Scene();
  scene.add(new Mesh(unpackMeshes(packMeshes([geometry]))[0]));
  return draw(scene);
}

async function finerRow(): Promise<string[]> {
  const { positions, indices } = await createAssets(() => readFile(DRAGON_PATH)).dragon();
  await MeshoptSimplifier.ready;
  const [tenth] = MeshoptSimplifier.simplify(
    indices,
    positions,
    3,
    3 * Math.floor(indices.length / 30),
    Infinity,
  );
  const fine = await createMesh({ positions, indices }, { levelsOfDetail: false });
  const coarse = await createMesh({ positions, indices: tenth }, { levelsOfDetail: false });
  const name = 'The dragon, and one of a tenth of its triangles';
  return rowOf(
    name,
    MAX_TENFOLD_RATIO,
    () => drawAfresh(fine),
    () => drawAfresh(coarse),
  );
}

async function moreRow(): Promise<string[]> {
  const [one, ten] = [new Scene(), new Scene()];
  await addAssembly(one);
  for (let i = 0; i < 10; i++) {
    const [x, z] = [i % 5, Math.floor(i / 5)].map((place) => place * GEARBOX_PITCH_MM);
    const transform = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, z, 1];
    const copy = ten.addGroup({ transform });
    for (const { mesh, worldTransform } of one.objects) copy.add(mesh, { transform: worldTransform });
  }
  draw(one);
  return rowOf(
    'Ten gearboxes, and one',
    MAX_TENFOLD_RATIO,
    () => draw(ten),
    () => draw(one),
  );
}

export async function benchDrawing(adapter: string, onProgress: (text: string) => void): Promise<Table> {
  onProgress('Timing vector drawings');
  return {
    title: 'Vector drawings',
    note:
      `Milliseconds at ${WIDTH}x${HEIGHT}, as medians of ${ROUNDS} turns. The commands are timed from start to exit, ` +
      `with --adapter ${adapter}. The rest is drawSvg alone, which for the dragons includes finding their edges.`,
    head: ['What is compared', 'First', 'Second', 'Ratio', 'Goal'],
    rows: [await commandRow(adapter), await finerRow(), await moreRow()],
  };
}
