// Small files that could cost much.

import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readModel } from '../../src/io/loading/read-model.ts';
import { measureModel } from '../../src/io/measure-model.ts';
import { folderWith } from '../cli/support.ts';
import { triangle } from './gltf-triangle.ts';
import { failure, near } from './support.ts';

test('instances that take no room in the file are refused', async () => {
  const json = triangle({
    nodes: [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 1 } } } }],
  });
  json.accessors.push({ type: 'VEC3', componentType: 5126, count: 4_000_000 });
  expect(await failure(JSON.stringify(json))).toMatch(/its 4000001 parts ask for .* set maxBytes/);
});

test('so are nodes that double at each level', async () => {
  const nodes = [...Array.from({ length: 20 }, (_, i) => ({ children: [i + 1, i + 1] })), { mesh: 0 }];
  expect(await failure(JSON.stringify(triangle({ nodes })))).toContain('its 2097151 parts ask for');
});

test('a folder is listed once, however many files are missing from it', async () => {
  const names = Array.from({ length: 50 }, (_, i) => `m${i}`);
  const folder = folderWith({
    'a.obj': `mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n${names.map((name) => `usemtl ${name}\nf 1 2 3\n`).join('')}`,
    'a.mtl': names.map((name) => `newmtl ${name}\nmap_Kd maps/${name}.png\n`).join(''),
  });
  const listing = vi.spyOn(fs.promises, 'readdir');
  onTestFinished(() => listing.mockRestore());
  expect((await readModel(join(folder, 'a.obj'))).warnings.length).toBe(50);
  expect(listing.mock.calls).toEqual([[folder]]);
});

test('many instances of a mesh are measured without going over it for each', () => {
  let reads = 0;
  const positions = new Proxy([0, 0, 0, 2, 0, 0, 0, 3, 0], {
    get(values, key) {
      reads++;
      return values[key];
    },
  });
  // Each is twice the size, and turned by some quarters.
  const children = Array.from({ length: 10_000 }, (_, i) => {
    const [c, s] = [
      [2, 0],
      [0, 2],
      [-2, 0],
      [0, -2],
    ][i % 4];
    return {
      name: '',
      mesh: 0,
      children: [],
      transform: Float64Array.of(c, s, 0, 0, -s, c, 0, 0, 0, 0, 2, 0, 0, 0, Number(i === 9000), 1),
    };
  });
  const { area, bounds } = measureModel({
    meshes: [{ positions, indices: [0, 1, 2] }],
    root: { name: '', children },
  });
  expect([area, bounds.min, bounds.max]).toEqual([120_000, near([-6, -6, 0]), near([6, 6, 1])]);
  expect(reads).toBeLessThan(10_000);
});
