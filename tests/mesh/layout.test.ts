import { expect, test } from 'vitest';
import attributes from '../../shaders/common/attributes.wgsl';
import cluster from '../../shaders/common/cluster.wgsl';
import texture from '../../shaders/common/texture.wgsl';
import * as layout from '../../src/mesh/layout.ts';

test('the shaders have every constant of the layout of meshes, with the same value', () => {
  const constants = Object.entries({ ...cluster.constants, ...attributes.constants, ...texture.constants });
  const renamed = (name) => name.replace('SHAPE_', 'CLUSTER_').replace('MARKS', 'HOLDS_LINES_AND_POINTS');
  expect(Object.fromEntries(constants.map(([name, value]) => [renamed(name), value]))).toMatchObject({
    ...layout,
  });
});
