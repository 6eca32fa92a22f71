import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { baked, hostOf, plyOf } from '../bake/support.ts';
import { compareWithReference } from '../reference/compare.ts';
import { lookAt, perspective } from '../reference/matrices.ts';
import { box, icosphere, planeGrid } from '../reference/shapes.ts';
import { warped } from '../support/mesh-kinds.ts';
import { folderWith, readNpy, startZmin, toObj, zmin } from './support.ts';

const DONE = { status: 0, stdout: '', stderr: '' };
const BALL = icosphere({ subdivisions: 6, bumpiness: 0.01 });

test('its threads give the bytes that one does, and nothing else is left behind', async () => {
  const folder = folderWith({ 'ball.ply': plyOf(BALL) });
  expect(await zmin(folder, 'bake ball.ply -o ball.zmin', { ZMIN_BROWSER: 'none' })).toEqual(DONE);
  expect(Buffer.compare(readFileSync(join(folder, 'ball.zmin')), await baked(plyOf(BALL)))).toBe(0);
  expect(readdirSync(folder)).toEqual(['ball.ply', 'ball.zmin']);
});

test('info and draw take the result, as a file or a URL', async () => {
  const folder = folderWith({ 'a.obj': toObj(box([2, 4, 6])), 'b.obj': toObj(box([1, 1, 8])) });
  expect(await zmin(folder, 'bake a.obj b.obj -o both.zmin --precision 0.25')).toEqual(DONE);
  const { url } = await hostOf(readFileSync(join(folder, 'both.zmin')));
  const [json, text, ...drawings] = await Promise.all(
    [
      `info ${url} --json`,
      'info both.zmin',
      `draw ${url} -o baked.svg --title t`,
      'draw a.obj b.obj -o source.svg --title t',
    ].map((line) => zmin(folder, line)),
  );
  expect(JSON.parse(json.stdout)).toMatchObject({
    objects: 2,
    triangles: 24,
    area: 88 + 34,
    bounds: { min: [-1, -2, -4], max: [1, 2, 4] },
    precision: 0.25,
  });
  expect(text.stdout).toMatch(/^precision +0.25$/m);
  expect(drawings).toEqual([DONE, DONE]);
  const pointsIn = (name) => new Set(readFileSync(join(folder, name), 'utf8').match(/[\d.]+[ ,][\d.]+/g));
  expect(pointsIn('baked.svg')).toEqual(pointsIn('source.svg'));
});

test('a failure and Ctrl-C each leave the old output whole', async () => {
  const whole = plyOf(BALL);
  const folder = folderWith({ 'cut.ply': whole.subarray(0, -100), 'old.zmin': 'old' });
  expect(await zmin(folder, 'bake cut.ply -o old.zmin')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^zmin: cut.ply.*cut short.*\n$/),
  });

  const host = await hostOf(
    whole,
    (response) => response.writeHead(200).write(whole.subarray(0, 100_000)) || true,
  );
  const { child, ended } = startZmin(folder, `bake ${host.url} -o old.zmin`);
  await expect.poll(() => host.requests.length).toBe(1);
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
  expect(readdirSync(folder)).toEqual(['cut.ply', 'old.zmin']);
  expect(readFileSync(join(folder, 'old.zmin'), 'utf8')).toBe('old');
});

test.each([
  ['bake a.obj -o a.png', 'should end in .zmin'],
  ['bake a.obj -o a.zmin --precision -1', '--precision must be at least 0'],
  ['bake b.zmin -o b.zmin', 'it is one of the models'],
  ['info http://[', 'not a valid address'],
])('%s is refused', async (line, cause) => {
  const { status, stderr } = await zmin(folderWith({ 'a.obj': toObj(box()), 'b.zmin': '' }), line);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});

test('render draws an exact picture that does not fit its budget in parts, or says that it cannot', async () => {
  const strip = warped(planeGrid({ width: 8, height: 0.5, columns: 800, rows: 50 }), ([x, y]) => [
    x,
    y,
    0.1 * Math.sin(9 * x) * Math.cos(11 * y),
  ]);
  const { url } = await hostOf(await baked(plyOf(strip), { precision: 0 }));
  const folder = folderWith();
  const [width, height] = [360, 90];
  const flags = `--size ${width}x${height} --eye 1,2,2 --target 0,0,0 --near 1 --far 9 --adapter software`;
  const outputs = '-o out.png --depth depth.npy --ids ids.npy';
  // All its pages take 2.5 MB.
  expect(await zmin(folder, `render ${url} ${outputs} ${flags} --memory-budget 2`)).toEqual(DONE);
  const projection = perspective({ fovYDegrees: 45, aspect: width / height, near: 1, far: 9 });
  const scene = {
    width,
    height,
    cull: 'none',
    objects: [strip],
    camera: { view: lookAt([1, 2, 2], [0, 0, 0], [0, 1, 0]), projection },
  };
  const [depth, ids] = ['depth.npy', 'ids.npy'].map((name) => readNpy(folder, name).values);
  expect(compareWithReference(scene, { width, height, depth, ids })).toMatchObject({ mismatched: 0 });

  const { status, stderr } = await zmin(folder, `render ${url} -o out.png ${flags} --memory-budget 0.1`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('raise --memory-budget')]);
});
