import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compareWithReference } from '../reference/compare.ts';
import { lookAt, perspective } from '../reference/matrices.ts';
import { box, icosphere, torus } from '../reference/shapes.ts';
import { folderWith, readNpy, readPng, toObj, zmin } from './support.ts';

const SOFTWARE = '--adapter software';
const DONE = { status: 0, stdout: '', stderr: '' };

function readFrame(folder) {
  return { depth: readNpy(folder, 'depth.npy').values, ids: readNpy(folder, 'ids.npy').values };
}

test('two models under a given camera have the ids and depths of the reference', async () => {
  const objects = [torus({ segments: 160, tubeSegments: 40 }), icosphere({ radius: 0.9, bumpiness: 0.2 })];
  const folder = folderWith({
    'ring #1?.obj.gz': gzipSync(toObj(objects[0])),
    'ball.obj': toObj(objects[1]),
  });
  const flags = `-o out.png --depth depth.npy --ids ids.npy --size 201x133 --background transparent ${SOFTWARE}
    --eye -1,-2,3 --target -0.1,0,.2 --up -1,0,2e0 --fov 50 --near 2.5 --far 4.2 --cull back --lod-error 0`;
  expect(await zmin(folder, ['render', 'ring #1?.obj.gz', 'ball.obj', ...flags.split(/\s+/)])).toEqual(DONE);

  expect(readNpy(folder, 'depth.npy').shape).toEqual([133, 201]);
  expect(readNpy(folder, 'ids.npy').shape).toEqual([133, 201, 2]);
  const camera = {
    view: lookAt([-1, -2, 3], [-0.1, 0, 0.2], [-1, 0, 2]),
    projection: perspective({ fovYDegrees: 50, aspect: 201 / 133, near: 2.5, far: 4.2 }),
  };
  const frame = readFrame(folder);
  const comparison = compareWithReference({ width: 201, height: 133, camera, cull: 'back', objects }, frame);
  expect(comparison.mismatches).toEqual([]);
  expect(new Set(frame.ids.filter((_, i) => i % 2 === 0))).toEqual(new Set([-1, 0, 1]));

  const alphas = readPng(folder, 'out.png').data.filter((_, i) => i % 4 === 3);
  expect([...alphas]).toEqual([...frame.depth].map((depth) => (depth === Infinity ? 0 : 255)));
  expect(readdirSync(folder).sort()).toEqual([
    'ball.obj',
    'depth.npy',
    'ids.npy',
    'out.png',
    'ring #1?.obj.gz',
  ]);
});

test('with no flags the model is fitted into 1280x720, and what was odd about it is said', async () => {
  const far = box([200, 300, 100]);
  const positions = [...far.positions].map((value) => value + 1e7);
  const folder = folderWith({ 'box.obj': `${toObj({ ...far, positions })}v nan 0 0\n` });
  const { status, stderr } = await zmin(folder, 'render box.obj -o out.png');
  expect(status).toBe(0);
  expect(stderr).toMatch(/^zmin: warning: box\.obj.*NaN/);

  const { width, height, data, at } = readPng(folder, 'out.png');
  expect([width, height, at(0, 0)]).toEqual([1280, 720, [0x1b, 0x1e, 0x24, 255]]);
  const isDrawn = (y) =>
    data.subarray(4 * width * y, 4 * width * (y + 1)).some((v, i) => i % 4 === 0 && v !== 0x1b);
  const rows = Array.from({ length: height }, (_, y) => y).filter(isDrawn);
  const margins = [rows[0], height - 1 - rows.at(-1)];
  expect(Math.abs(Math.min(...margins) - 0.025 * height)).toBeLessThan(3);
});

test('a top view of a z-up model has the scale that --ortho-height gives, and lines where its edges are', async () => {
  const folder = folderWith({ 'plate.obj': 'v 0 0 0\nv 4.1 0 0\nv 4.1 2.1 0\nv 0 2.1 0\nf 1 2 3 4\n' });
  const flags =
    '--size 80x40 --view top --up 0,0,1 --ortho-height 4 --target 2.05,1.05,0 --style hidden-line';
  expect(await zmin(folder, `render plate.obj -o out.png ${flags} --background #fe0 ${SOFTWARE}`)).toEqual(
    DONE,
  );

  // Ten pixels a unit, so the edges pass through the centres of columns 19 and 60 and of rows 9 and 30.
  const { at } = readPng(folder, 'out.png');
  const isInked = ([red]) => red < 128;
  expect([...Array(80).keys()].filter((x) => isInked(at(x, 15)))).toEqual([19, 60]);
  expect([...Array(40).keys()].filter((y) => isInked(at(30, y)))).toEqual([9, 30]);
  expect(at(2, 2)).toEqual([255, 0xee, 0, 255]);
});

test('from inside a box the fitted planes clip no wall, and fog hides what is beyond its end', async () => {
  const room = box([2, 2, 100]);
  const folder = folderWith({ 'room.obj': toObj(room) });
  const flags = '--size 64x64 --eye 0,-0.999,40 --target 0,-0.999,0 --fov 90 --fog 10,20 --background blue';
  const outputs = '-o out.png --depth depth.npy --ids ids.npy';
  expect(await zmin(folder, `render room.obj ${outputs} ${flags} ${SOFTWARE}`)).toEqual(DONE);

  const { depth } = readFrame(folder);
  expect(depth.filter((distance) => distance === Infinity)).toHaveLength(0);
  // The bottom row looks down at a slope of 63/64, at a floor a thousandth below the eye.
  expect(depth[63 * 64 + 32] / (0.001 / (63 / 64))).toBeCloseTo(1, 2);
  const { at } = readPng(folder, 'out.png');
  expect(at(32, 31)).toEqual([0, 0, 255, 255]);
  expect(at(1, 20)[0]).toBeGreaterThan(30);
});

test('a picture wider than a texture arrives whole, and cabinet draws depth receding at half length', async () => {
  const folder = folderWith({ 'bar.obj': toObj(box([300, 2, 2])) });
  const flags = '--size 16000x200 --view cabinet --ortho-height 4 --depth depth.npy --ids ids.npy';
  expect(await zmin(folder, `render bar.obj -o out.png ${flags} ${SOFTWARE}`)).toEqual(DONE);

  const { depth, ids } = readFrame(folder);
  expect([depth.length, ids.length]).toEqual([16000 * 200, 2 * 16000 * 200]);
  expect(depth.every((distance, pixel) => (distance === Infinity) === (ids[2 * pixel] === -1))).toBe(true);
  // The front is 300 x 2, and the top and the side reach sqrt(1/2) beyond it. A unit is 50 pixels.
  const area = depth.filter(Number.isFinite).length / 50 ** 2;
  expect(Math.abs(area - (600 + 302 * Math.SQRT1_2))).toBeLessThan(300 / 50);
  const { data, width } = readPng(folder, 'out.png');
  expect(width).toBe(16000);
  expect(depth.every((distance, pixel) => (distance === Infinity) === (data[4 * pixel] === 0x1b))).toBe(true);
});

test('small tiles give the very files that one frame gives, with lines, hatching and four samples', async () => {
  const folder = folderWith({ 'ring.obj': toObj(torus({ segments: 48, tubeSegments: 16 })) });
  const look =
    '--style shaded-wire --feature-edges --hidden faint --clip 0,0,-1,0.1 --cap-fill hatched --samples 4';
  const filesOf = async (name, flags) => {
    const outputs = `-o ${name}.png --depth ${name}-depth.npy --ids ${name}-ids.npy`;
    expect(await zmin(folder, `render ring.obj ${outputs} ${look} ${flags} ${SOFTWARE}`)).toEqual(DONE);
    const arrays = ['depth', 'ids'].map((kind) => readNpy(folder, `${name}-${kind}.npy`).values);
    return [readPng(folder, `${name}.png`).data, ...arrays];
  };
  const whole = await filesOf('whole', '--size 157x101');
  const tiled = await filesOf('tiled', '--size 157x101 --tile 70x50');
  expect(new Set(whole[0]).size).toBeGreaterThan(100);
  expect(tiled.map((values, i) => values.filter((value, at) => value !== whole[i][at]).length)).toEqual([
    0, 0, 0,
  ]);
});

test('--lod-error draws a sphere with fewer triangles, yet within that error', async () => {
  const folder = folderWith({ 'ball.obj': toObj(icosphere({ subdivisions: 5 })) });
  const flags =
    '--size 100x100 --eye 0,0,5 --target 0,0,0 --ortho-height 2.5 --lod-error 2 --depth depth.npy';
  expect(await zmin(folder, `render ball.obj -o out.png ${flags} ${SOFTWARE}`)).toEqual(DONE);

  const pixelsPerUnit = 40;
  const errors = [...readNpy(folder, 'depth.npy').values].flatMap((depth, pixel) => {
    const [x, y] = [(pixel % 100) - 49.5, Math.floor(pixel / 100) - 49.5];
    return depth === Infinity ? [] : Math.abs(Math.hypot(x, y, (5 - depth) * pixelsPerUnit) - pixelsPerUnit);
  });
  expect(errors.length).toBeGreaterThan(Math.PI * (pixelsPerUnit - 2) ** 2);
  // The exact mesh is within a fiftieth of a pixel of the sphere.
  expect(Math.max(...errors)).toSatisfy((error) => error > 0.1 && error < 2);
});
