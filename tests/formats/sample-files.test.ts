import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { failure, measure, read } from './support.ts';

const AWKWARD = new URL('../fixtures/awkward/', import.meta.url);
const CORPUS = new URL('../../../shared/corpus/', import.meta.url);

describe('an L-shaped prism, saved awkwardly', () => {
  test.each(readdirSync(AWKWARD))('%s has its area, volume and bounds', async (name) => {
    const { source, warnings } = await read(readFileSync(new URL(name, AWKWARD)));
    expect(measure(source)).toEqual({
      triangles: 20,
      area: expect.closeTo(28.125, 9),
      volume: expect.closeTo((3.75 * 1.25 + 1.25 * 1.25) * 1.25, 9),
      min: [-0.5, 0.25, 2.5],
      max: [3.25, 2.75, 3.75],
    });
    expect(warnings).toEqual(name === 'decimal-commas.obj' ? [expect.stringContaining('decimal comma')] : []);
  });
});

if (existsSync(CORPUS)) {
  const entries = Object.entries(JSON.parse(readFileSync(new URL('expected.json', CORPUS), 'utf8')));
  const under = (...folders) => entries.filter(([path]) => folders.includes(path.split('/')[0]));

  describe('the public corpus', () => {
    test.each(under('OBJ', 'PLY'))('%s has its area and bounds', async (path, { area, min, max }) => {
      const found = measure((await read(readFileSync(new URL(path, CORPUS)))).source);
      expect(Math.abs(found.area / area - 1)).toBeLessThan(0.01);
      expect([...found.min, ...found.max]).toEqual([...min, ...max].map((x) => expect.closeTo(x, 3)));
    });

    test.each(under('STL', 'OFF', 'glTF2'))('%s is refused by the name of its format', async (path) => {
      const format = path.split('/')[0].replace('2', '');
      expect(await failure(readFileSync(new URL(path, CORPUS)))).toContain(`${format} file`);
    });
  });
} else {
  console.warn('There is no ../shared/corpus folder, so the public model files are not tested.');
}
