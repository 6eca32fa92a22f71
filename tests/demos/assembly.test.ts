import { expect, test } from 'vitest';
import { Scene } from 'zmin';
import { addAssembly } from '../../demos/shared/assembly/assembly.ts';
import { edgesOf } from '../../src/mesh/edges/mesh-edges.ts';
import { orthographic, translation } from '../reference/matrices.ts';
import { renderReference } from '../reference/render.ts';

const scene = new Scene();
const gearbox = await addAssembly(scene);

test('every part is one closed solid with a name of its own', () => {
  const unsound = scene.objects.filter(({ mesh }) => {
    const { isClosed, isInsideOut, shellCount, windings } = edgesOf(mesh.geometry);
    return !isClosed || isInsideOut || shellCount !== 1 || windings.includes(-1);
  });
  expect(unsound.map(({ name }) => name)).toEqual([]);
  expect(new Set(scene.objects.map(({ name }) => name)).size).toBe(scene.objects.length);
});

test('the teeth mesh without running into each other', () => {
  const projection = orthographic({ left: -85, right: 85, bottom: -85, top: 85, near: 1, far: 200 });
  const picture = {
    width: 900,
    height: 900,
    cull: 'back',
    camera: { view: translation([0, 0, -100]), projection },
  };
  const gearsAtPixel = new Uint8Array(900 * 900);
  const gears = scene.objects.filter(({ name }) => name.includes('gear'));
  for (const { mesh, worldTransform: transform } of gears) {
    const { positions, indices } = edgesOf(mesh.geometry);
    renderReference({ ...picture, objects: [{ positions, indices, transform }] }).depth.forEach(
      (depth, pixel) => {
        if (depth < Infinity) gearsAtPixel[pixel]++;
      },
    );
  }
  expect(gears).toHaveLength(6);
  expect([1, 2].map((count) => gearsAtPixel.includes(count))).toEqual([true, false]);
});

test('exploded, the casing parts and the gears stand clear of each other along the axis', () => {
  gearbox.explode = 2;
  const boxes = ['housing', 'planet carrier', 'ring gear', 'cover'].map((name) => scene.find(name).bounds);
  gearbox.explode = 0;
  for (let i = 1; i < boxes.length; i++) expect(boxes[i].min[2]).toBeGreaterThan(boxes[i - 1].max[2]);
});
