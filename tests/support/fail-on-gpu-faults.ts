import { afterEach, expect } from 'vitest';
import { takeFaults } from './device.ts';

afterEach(async () => {
  expect(await takeFaults(), 'GPU errors and shader warnings').toEqual([]);
});
