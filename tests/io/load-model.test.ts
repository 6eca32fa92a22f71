import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { loadModel, Scene } from 'zmin';
import { folderWith } from '../cli/support.ts';
import { filesOf, near, streamOf, toBytes } from './support.ts';
import { dataUri, gltfOf, writeBinaryStl } from './write-formats.ts';

const TRIANGLE = 'v 0 0 0\nv 2 0 0\nv 2 3 0\nf 1 2 3\n';
const LONG = `${TRIANGLE}${'# a comment\n'.repeat(200_000)}`;
const POSITIONS = ['VEC3', Float32Array.of(0, 0, 0, 2, 0, 0, 2, 3, 0)];
const onDisk = () => join(folderWith({ 'a #1.obj': TRIANGLE }), 'a #1.obj');

describe('loadModel', () => {
  test.each([
    ['a path', onDisk],
    ['a file URL', () => pathToFileURL(onDisk())],
    ['a data URL', () => dataUri(toBytes(TRIANGLE))],
    ['an ArrayBuffer', () => toBytes(TRIANGLE).buffer],
    ['part of a buffer', () => new DataView(toBytes(`xx${TRIANGLE}`).buffer, 2)],
    ['a stream', () => streamOf(TRIANGLE, [7])],
    ['a File', () => new File([TRIANGLE], 'a.stl')],
    ['files with no telling names', () => filesOf({ 'read me': 'Enjoy.', download: TRIANGLE })],
    ['a folder from macOS', () => filesOf({ 'x/._a.obj': '\0\x05', 'x/a.obj': TRIANGLE })],
  ])('takes %s', async (_, input) => {
    const { mesh, warnings } = await loadModel(input());
    expect([mesh.bounds.max, warnings]).toEqual([[2, 3, 0], []]);
  });

  test('makes a part of each model in a set, unless a name picks one', async () => {
    const files = filesOf({
      'b.stl': writeBinaryStl([
        [
          [0, 0, 0],
          [9, 0, 0],
          [0, 1, 0],
        ],
      ]),
      'a.obj': TRIANGLE,
    });
    const { root } = await loadModel(files);
    expect(root.children.map(({ name, mesh }) => [name, mesh.bounds.max[0]])).toEqual([
      ['a.obj', 2],
      ['b.stl', 9],
    ]);
    expect((await loadModel(files, { name: 'b.stl' })).mesh.bounds.max[0]).toBe(9);
  });

  test.each([
    [undefined, 'argument', 'not undefined'],
    [['a.obj'], 'argument', 'not a list with "a.obj"'],
    [[], 'file', 'no files were given'],
    [filesOf({ 'a.txt': 'a', 'b.txt': 'b' }), 'file', 'none of the 2 files'],
    ['no-such.obj', 'file', 'no-such.obj: there is no such file'],
    ['tests', 'file', 'tests: this is a folder'],
  ])('refuses %j', async (input, kind, message) => {
    await expect(loadModel(input)).rejects.toMatchObject({ kind, message: expect.stringContaining(message) });
  });

  test('builds a shared mesh once, and gives cameras that are ready to render with', async () => {
    const nodes = [
      { mesh: 0 },
      { mesh: 0, scale: [-1, 1, 1] },
      { mesh: 0, scale: [0, 0, 0] },
      { camera: 0, translation: [1, 2, 3] },
    ];
    const cameras = [{ perspective: { yfov: Math.PI / 2, znear: 1, aspectRatio: 2 } }];
    const model = await loadModel(
      toBytes(JSON.stringify(gltfOf([POSITIONS], { nodes, cameras, scenes: [] }))),
    );
    const scene = new Scene();
    scene.add(model);
    expect(new Set(scene.objects.map(({ mesh }) => mesh)).size).toBe(1);
    expect(scene.bounds).toEqual({ min: near([-2, 0, 0]), max: near([2, 3, 0]) });
    const [{ view, projection, forAspect }] = model.cameras;
    expect([...view.slice(12, 15), projection[0], projection[5], forAspect(4).projection[0]]).toEqual(
      near([-1, -2, -3, 0.5, 1, 0.25]),
    );
  });

  test('reports reading and then building, each rising to 1', async () => {
    const steps = [];
    await loadModel(toBytes(LONG), { name: 'long', onProgress: (step) => steps.push(step) });
    expect([...new Set(steps.map(({ stage, name }) => `${stage} ${name}`))]).toEqual([
      'reading long',
      'building long',
    ]);
    for (const stage of ['reading', 'building']) {
      const fractions = steps.filter((step) => step.stage === stage).map(({ fraction }) => fraction);
      expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
      expect([fractions[0], fractions.length > 3, fractions.at(-1)]).toEqual([0, true, 1]);
    }
  });

  test.each(['reading', 'building'])(
    'ends while %s when cancelled, or when onProgress throws',
    async (stage) => {
      const reason = new Error('enough');
      const controller = new AbortController();
      const during = (act) => (step) => step.stage === stage && step.fraction > 0 && act();
      const onProgress = during(() => controller.abort(reason));
      await expect(loadModel(toBytes(LONG), { signal: controller.signal, onProgress })).rejects.toBe(reason);
      await expect(
        loadModel(toBytes(LONG), { onProgress: during(() => controller.signal.throwIfAborted()) }),
      ).rejects.toBe(reason);
    },
  );

  test('lets go of a stream that has stalled when cancelled', async () => {
    let cancel: () => void;
    const cancelled = new Promise<void>((resolve) => {
      cancel = resolve;
    });
    await expect(
      loadModel(new ReadableStream({ cancel }), { signal: AbortSignal.timeout(10) }),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
    await cancelled;
  });
});
