import { expect, test } from 'vitest';
import cluster from '../../shaders/common/cluster.wgsl';
import material from '../../shaders/common/material.wgsl';
import texture from '../../shaders/common/texture.wgsl';
import * as layout from '../../src/mesh/layout.ts';

test('the shaders have every constant of the layout of meshes, with the same value', () => {
  expect({ ...cluster.constants, ...material.constants, ...texture.constants }).toMatchObject({ ...layout });
});
