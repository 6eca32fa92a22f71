import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dot } from '../io/image-files.ts';
import { packedRectangle } from '../io/packed-gltf.ts';
import { gltfOf } from '../io/write-formats.ts';
import { folderWith, readNpy, zmin } from './support.ts';

const POSITIONS = Float32Array.of(0, 0, 0, 2, 0, 0, 2, 3, 0);
const NO_BROWSER = { ZMIN_BROWSER: 'no-such-browser' };
const TEXTURED = {
  'a.obj':
    'mtllib a.mtl\nv 0 0 0\nv 2 0 0\nv 2 3 0\nv 9 9 9\nv 0 0 -1\nvt 0 0\nusemtl \x1b[2Jwood\nf 1/1 2/1 3/1\nl 1 5\nwibble\n',
  'a.mtl': 'newmtl \x1b[2Jwood\nmap_Kd a.png\n',
  'a.png': dot(1, 2, 3, 255),
};
const gltf = (fields) => JSON.stringify(gltfOf([['VEC3', POSITIONS]], fields));

describe('zmin info', () => {
  test('describes a model, with no browser', async () => {
    const stdout = `file       a.obj
objects    1
meshes     1
triangles  1
lines      1
area       3
bounds     (0, 0, -1) to (2, 3, 0)
size       2, 3, 1
materials  ?[2Jwood, baseColor 1x1
warnings   a.obj, line 11: skipped the unknown statement "wibble"
`;
    expect(await zmin(folderWith(TEXTURED), 'info a.obj', NO_BROWSER)).toEqual({
      status: 0,
      stdout,
      stderr: '',
    });
  });

  test('prints JSON over all instances', async () => {
    const folder = folderWith({
      'a.gltf': gltf({
        nodes: [
          { mesh: 0, children: [1] },
          { mesh: 0, scale: [-2, 2, 1] },
        ],
      }),
    });
    expect(JSON.parse((await zmin(folder, 'info a.gltf --json')).stdout)).toMatchObject({
      objects: 2,
      meshes: 1,
      triangles: 2,
      area: 15,
      bounds: { min: [-4, 0, 0], max: [2, 6, 0] },
      warnings: [],
    });
  });

  test('decodes Draco', async () => {
    const { stdout } = await zmin(
      folderWith({ 'a.glb': await packedRectangle('draco') }),
      'info a.glb --json',
    );
    expect(JSON.parse(stdout).area).toBeCloseTo(6, 2);
  });

  test.each([
    ['--max-bytes', '100', '1k'],
    ['--max-depth', '1', '2'],
    ['--max-parts', '1', '2'],
  ])('names %s, which raises its limit', async (flag, low, high) => {
    const folder = folderWith({ 'a.gltf': gltf({ nodes: [{ children: [1] }, { mesh: 0 }] }) });
    expect(await zmin(folder, `info a.gltf ${flag} ${low}`)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(`raise ${flag} `),
    });
    expect((await zmin(folder, `info a.gltf ${flag} ${high}`)).status).toBe(0);
  });
});

test('a model reaches the working folder, and beyond it only with the flag', async () => {
  const folder = folderWith({ 'a.bin': POSITIONS });
  const inner = join(folder, 'inner');
  mkdirSync(inner);
  writeFileSync(join(inner, 'a.gltf'), gltf({ buffers: [{ uri: '../a.bin' }] }));
  const refused = {
    status: 2,
    stderr: expect.stringMatching(/^zmin: a\.gltf, buffers\[0\]: .*--allow-external allows that\n$/),
  };
  expect(await zmin(inner, 'info a.gltf')).toMatchObject(refused);
  expect(await zmin(inner, 'render a.gltf -o a.png', NO_BROWSER)).toMatchObject(refused);
  expect((await zmin(inner, 'info a.gltf --allow-external')).status).toBe(0);
  expect((await zmin(folder, 'info inner/a.gltf')).status).toBe(0);
});

describe('zmin render', () => {
  test("does not overwrite a model's texture", async () => {
    const folder = folderWith(TEXTURED);
    expect(await zmin(folder, 'render a.obj -o a.png', NO_BROWSER)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot write a.png: the model uses it'),
    });
    expect([...readFileSync(join(folder, 'a.png'))]).toEqual([...TEXTURED['a.png']]);
  });

  test('draws each instance as an object, a mirrored one from its front too', async () => {
    const folder = folderWith({
      'a.gltf': gltf({
        nodes: [
          { mesh: 0, children: [1] },
          { mesh: 0, scale: [-1, 1, 1] },
        ],
      }),
    });
    await zmin(
      folder,
      'render a.gltf -o a.png --ids ids.npy --size 4x3 --view front --ortho-height 3 --adapter software',
    );
    expect([...readNpy(folder, 'ids.npy').values.slice(16)].filter((_, at) => at % 2 === 0)).toEqual([
      1, 1, 0, 0,
    ]);
  });
});
