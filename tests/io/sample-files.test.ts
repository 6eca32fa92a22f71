import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../src/io/loading/read-model.ts';
import { measureModel } from '../../src/io/measure-model.ts';
import { measure, read } from './support.ts';

const AWKWARD = new URL('../fixtures/awkward/', import.meta.url);
const SHARED = new URL('../../../shared/', import.meta.url);
const CAUSES = {
  'count-is-zero.stl': "the header's count is 0, but the file holds 20 triangles",
  'decimal-commas.obj': 'decimal comma',
  'missing-material-file.obj': 'cannot read the material library',
};

function testAwkward(folder) {
  const names = readdirSync(folder).filter((name) => name !== 'README.md');
  test.each(names)('%s has its area, volume and bounds', async (name) => {
    const { source, warnings } = await read(new URL(name, folder));
    expect(measure(source)).toEqual({
      triangles: 20,
      area: expect.closeTo(28.125, 9),
      volume: expect.closeTo((3.75 * 1.25 + 1.25 * 1.25) * 1.25, 9),
      min: [-0.5, 0.25, 2.5],
      max: [3.25, 2.75, 3.75],
    });
    expect(warnings).toEqual(name in CAUSES ? [expect.stringContaining(CAUSES[name])] : []);
  });
}

describe('an L-shaped prism, saved awkwardly', () => {
  testAwkward(AWKWARD);

  test.each(readdirSync(AWKWARD).filter((name) => !name.endsWith('.gz')))(
    '%s may be gzipped',
    async (name) => {
      const { source } = await read(gzipSync(readFileSync(new URL(name, AWKWARD))));
      expect(measure(source).area).toBeCloseTo(28.125, 9);
    },
  );
});

if (existsSync(new URL('corpus/', SHARED))) {
  const entries = Object.entries(JSON.parse(readFileSync(new URL('corpus/expected.json', SHARED), 'utf8')));

  describe('the shared awkward files', () => testAwkward(new URL('awkward/', SHARED)));

  test.each(entries)('%s of the public corpus has its area and bounds', async (path, { area, min, max }) => {
    const contents = await readModel(new URL(`corpus/${path}`, SHARED));
    const { area: found, bounds } = measureModel(contents);
    expect(Math.abs(found / area - 1)).toBeLessThan(0.01);
    expect([...bounds.min, ...bounds.max]).toEqual([...min, ...max].map((x) => expect.closeTo(x, 3)));
    expect(contents.warnings.join()).not.toContain('cannot read');
  });
} else {
  console.warn('There is no ../shared/corpus folder, so the public model files are not tested.');
}
