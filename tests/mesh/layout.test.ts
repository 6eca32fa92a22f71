import { expect, test } from 'vitest';
import attributes from '../../shaders/common/attributes.wgsl';
import cluster from '../../shaders/common/cluster.wgsl';
import texture from '../../shaders/common/texture.wgsl';
import * as layout from '../../src/mesh/layout.ts';

test('the shaders have every constant of the layout of meshes, with the same value', () => {
  expect({ ...cluster.constants, ...attributes.constants, ...texture.constants }).toMatchObject({
    ...layout,
  });
});
