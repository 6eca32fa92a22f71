// The triangle that the tests of glTF start from.

import { expect } from 'vitest';
import { measureModel } from '../../src/io/measure-model.ts';
import { near, read } from './support.ts';
import { gltfOf } from './write-formats.ts';

export const CORNERS = [0, 0, 0, 2, 0, 0, 2, 3, 0];
export const POSITIONS = ['VEC3', Float32Array.from(CORNERS)];
export const UVS = ['VEC2', Float32Array.of(0, 0, 1, 0, 1, 1)];

export const readJson = (json, options = {}) => read(JSON.stringify(json), options);
export const meshOf = (primitive, more = {}) => ({
  meshes: [{ primitives: [{ attributes: { POSITION: 0 }, ...primitive }], ...more }],
});
export const triangle = (fields) => gltfOf([POSITIONS], fields);

export async function expectExtent(json, area, min, max) {
  const contents = await readJson(json);
  expect(measureModel(contents)).toMatchObject({
    area: expect.closeTo(area, 4),
    bounds: { min: near(min), max: near(max) },
  });
  return contents;
}
