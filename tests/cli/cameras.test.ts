// Ground truth from calibrated cameras. Dawn draws most of it, since it starts sooner than a browser.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { baked } from '../bake/support.ts';
import { BOXES, faultsIn, meshOfBox, poseAround } from '../reference/pinhole.ts';
import { folderWith, readNpy, readPng, toObj, zmin } from './support.ts';

const MODELS = { 'wall.obj': toObj(meshOfBox(BOXES[0])), 'brick.obj': toObj(meshOfBox(BOXES[1])) };
const QUICK = '--adapter software --backend node';
const DONE = { status: 0, stdout: '', stderr: '' };
const MAP_FLAGS =
  '--depth out/d/{camera}.npy --normals out/n/{camera}.npy --positions out/p/{camera}.npy --mask out/m/{camera}.png';
const CAMERA = { width: 96, height: 64, intrinsics: [80, 84, 44.2, 33.7], pose: poseAround(0.5, 0.3, 4.5) };

function mapsIn(folder, name) {
  const [depth, normals, positions] = ['d', 'n', 'p'].map(
    (kind) => readNpy(folder, `out/${kind}/${name}.npy`).values,
  );
  return { depth, normals, positions, mask: readPng(folder, `out/m/${name}.png`).data };
}

const jsonIn = (folder, name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
const bytesIn = (folder, name) =>
  readdirSync(join(folder, name)).map((file) => readFileSync(join(folder, name, file)).toString('base64'));

test('a COLMAP model gives each picture at its size and through its lens, the same in tiles and on both back ends', async () => {
  const turn = `${Math.cos(0.25)} 0 ${Math.sin(0.25)} 0 0.1 -0.2 4.5`;
  const folder = folderWith({
    ...MODELS,
    'scan/sparse/0/cameras.txt':
      '1 PINHOLE 96 64 80 84 44.7 34.2\n2 OPENCV 70 90 60 60 35 45 -0.2 0.05 0.01 0\n',
    'scan/sparse/0/images.txt': `1 ${turn} 1 day/first.jpg\n\n2 ${turn} 2 second.jpg\n\n`,
  });
  const line = `render wall.obj brick.obj --cameras scan ${MAP_FLAGS} -o out/c/{camera}.png --annotations out/a/all.json`;
  expect(await zmin(folder, `${line} ${QUICK}`)).toEqual(DONE);
  const pose = poseAround(0.5, 0, 4.5);
  const second = {
    width: 70,
    height: 90,
    intrinsics: [60, 60, 34.5, 44.5],
    pose,
    distortion: [-0.2, 0.05, 0.01, 0],
  };
  expect(faultsIn(mapsIn(folder, 'first'), { ...CAMERA, pose }, 0.02)).toEqual([]);
  expect(faultsIn(mapsIn(folder, 'second'), second, 0.52)).toEqual([]);
  expect(readNpy(folder, 'out/n/second.npy').shape).toEqual([90, 70, 3]);
  const { images, categories, annotations } = jsonIn(folder, 'out/a/all.json');
  expect(images[1]).toEqual({ id: 2, file_name: '../c/second.png', width: 70, height: 90 });
  expect(categories).toEqual([
    { id: 1, name: 'wall.obj' },
    { id: 2, name: 'brick.obj' },
  ]);
  expect(annotations.map(({ image_id, visible_fraction }) => [image_id, visible_fraction < 1])).toEqual([
    [1, true],
    [1, false],
    [2, true],
    [2, false],
  ]);

  const outputs = () => ['d', 'n', 'p', 'm', 'c', 'a'].map((kind) => bytesIn(folder, `out/${kind}`));
  const [first, maps] = [outputs(), mapsIn(folder, 'second')];
  expect(await zmin(folder, `${line} --adapter software --backend browser`)).toEqual(DONE);
  expect(outputs()).toEqual(first);
  expect(await zmin(folder, `${line} ${QUICK} --tile 48x48`)).toEqual(DONE);
  expect([mapsIn(folder, 'second'), jsonIn(folder, 'out/a/all.json').annotations]).toEqual([
    maps,
    annotations,
  ]);
});

test('one OpenCV camera gives depth as a PNG, unless that does not fit', async () => {
  const folder = folderWith({
    ...MODELS,
    'wall.zmin': await baked(MODELS['wall.obj'], { name: 'wall.obj', precision: 0 }),
  });
  const line = `render wall.zmin brick.obj --size 96x64 --intrinsics ${CAMERA.intrinsics} --pose ${CAMERA.pose} ${QUICK}`;
  expect(await zmin(folder, `${line} --depth d.png --depth-scale 5000`)).toEqual(DONE);
  const { data, depth: bits } = readPng(folder, 'd.png');
  expect([
    bits,
    ...faultsIn({ depth: Array.from(data, (level) => level / 5000 || Infinity) }, CAMERA, 0.02),
  ]).toEqual([16]);
  for (const [scale, advice] of [
    [20000, 'lower'],
    [0.01, 'raise'],
  ]) {
    const { status, stderr } = await zmin(folder, `${line} -o e.png --depth e16.png --depth-scale ${scale}`);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(`^zmin: e16.png: .* does not fit 16 bits.* ${advice} --depth-scale.*\n$`),
    ]);
  }
  expect(readdirSync(folder).filter((name) => /^(e|\.)/.test(name))).toEqual([]);
});

const { pose } = CAMERA;
const inBop = (shift) => ({
  cam_R_m2c: pose.filter((_, i) => i % 4 < 3),
  cam_t_m2c: [0, 4, 8].map((at) => pose[at + 3] + pose[at] * shift),
});
const IN_WORLD = {
  cam_K: [80, 0, 44.2, 0, 84, 33.7, 0, 0, 1],
  cam_R_w2c: inBop(0).cam_R_m2c,
  cam_t_w2c: inBop(0).cam_t_m2c,
};
const BOP = {
  'obj_000004.obj': MODELS['wall.obj'],
  'obj_000009.obj': MODELS['brick.obj'],
  'scene/rgb/000003.png': encode({ width: 96, height: 64, data: new Uint8Array(4 * 96 * 64) }),
  'scene/scene_camera.json': JSON.stringify({ 3: IN_WORLD }),
  'scene/scene_gt.json': JSON.stringify({
    3: [
      [9, 0],
      [4, 0],
      [9, -2],
    ].map(([obj_id, shift]) => ({ obj_id, ...inBop(shift) })),
  }),
};

test('a BOP scene places its objects, and says which model it lacks', async () => {
  const folder = folderWith(BOP);
  expect(
    await zmin(
      folder,
      `render obj_000004.obj obj_000009.obj --cameras scene ${MAP_FLAGS} --annotations a.json ${QUICK}`,
    ),
  ).toEqual(DONE);
  const moved = { min: [-1.6, -0.5, -1.2], max: [-0.2, 0.3, -0.4] };
  expect(faultsIn(mapsIn(folder, '000003'), CAMERA, 0.02, [BOXES[1], BOXES[0], moved])).toEqual([]);
  expect(
    jsonIn(folder, 'a.json').annotations.map(({ image_id, category_id }) => [image_id, category_id]),
  ).toEqual([
    [3, 9],
    [3, 4],
    [3, 9],
  ]);
  expect((await zmin(folder, `render obj_000004.obj --cameras scene -o a.png ${QUICK}`)).stderr).toContain(
    'no model is obj_000009',
  );
});

test.each([
  ['wall.obj brick.obj', '--orbit 5 --size 64x48 --up 0,0,1'],
  ['wall.obj brick.obj', '--view iso,cabinet --turntable 2 --size 64x48'],
  [
    'wall.obj brick.obj',
    `--size 96x64 --intrinsics ${CAMERA.intrinsics} --pose ${pose} --distortion 0.1,0,0,0,0,0.3,0,0 --near 3.5`,
  ],
  ['obj_000004.obj obj_000009.obj', '--cameras scene'],
])('the saved cameras of %s %s give the same pictures', async (models, flags) => {
  const folder = folderWith({ ...MODELS, ...BOP });
  expect(
    await zmin(
      folder,
      `render ${models} ${flags} -o a/p.png --depth ad/p.npy --save-cameras t.json ${QUICK}`,
    ),
  ).toEqual(DONE);
  expect(
    await zmin(
      folder,
      `render ${models} --cameras t.json -o b/{camera}.png --depth bd/{camera}.npy ${QUICK}`,
    ),
  ).toEqual(DONE);
  expect([bytesIn(folder, 'b'), bytesIn(folder, 'bd')]).toEqual([
    bytesIn(folder, 'a'),
    bytesIn(folder, 'ad'),
  ]);
  expect(jsonIn(folder, 't.json').frames.every(({ file_path }) => existsSync(join(folder, file_path)))).toBe(
    true,
  );
});

test('an orbit is spread evenly at one distance, and every camera sees the whole model', async () => {
  const folder = folderWith(MODELS);
  expect(
    await zmin(
      folder,
      `render wall.obj --orbit 40 --size 24x32 --mask m/{camera}.png --save-cameras t.json ${QUICK}`,
    ),
  ).toEqual(DONE);
  const eyes = jsonIn(folder, 't.json').frames.map(({ transform_matrix: rows }) =>
    [-0.15, 0, 0.5].map((middle, k) => rows[k][3] - middle),
  );
  const radius = Math.hypot(...eyes[0]);
  for (const [i, eye] of eyes.entries()) {
    const gaps = eyes.map((other) => Math.hypot(...other.map((value, k) => value - eye[k])) / radius).sort();
    // Each of 40 has a share of the sphere that is 0.56 across.
    expect([Math.hypot(...eye), gaps[1]]).toEqual([expect.closeTo(radius, 6), expect.closeTo(0.52, 0.8)]);
    const { data } = readPng(folder, `m/${String(i).padStart(4, '0')}.png`);
    expect([data.includes(1), data.some((number, at) => number && at % 24 === 0 && data[at + 23])]).toEqual([
      true,
      false,
    ]);
  }
});

test.each([
  ['--cameras fish', 'OPENCV_FISHEYE'],
  ['--cameras .', '. has no COLMAP model'],
  ['--cameras t.json', 'give --size'],
  ['--cameras fish --eye 1,1,1', 'cannot be used with'],
  ['--pose 1,0,0,0,0,1,0,0,0,0,1,0', '--pose needs --intrinsics'],
  ['--intrinsics 1,1,0,0 --pose 2,0,0,0,0,1,0,0,0,0,1,0', '--pose must only turn and move'],
  ['--intrinsics 1,1,0,0 --distortion 1,2', 'not 2 numbers'],
  ['--depth d.npy --depth-scale 1000', '--depth-scale needs --depth with the name of a PNG'],
  ['--mask {camera}.png', '{camera} in {camera}.png needs --cameras or --orbit'],
  ['--shard 3/2', 'with I from 1 to N'],
  ['--orbit 2 --save-cameras wall.obj', 'cannot write wall.obj'],
])('%s is refused', async (flags, message) => {
  const folder = folderWith({
    ...MODELS,
    'fish/cameras.txt': '1 OPENCV_FISHEYE 8 8 5 5 4 4 0 0 0 0',
    'fish/images.txt': '1 1 0 0 0 0 0 0 1 a.png',
    't.json': '{ "fl_x": 5, "frames": [{ "file_path": "a" }] }',
  });
  const { status, stderr } = await zmin(folder, `render wall.obj -o a.png ${flags} ${QUICK}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
