import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { markdownOf } from '../../demos/benchmark/markdown.ts';
import { reportOf } from '../../demos/benchmark/report.ts';
import { FORMAT, jsonOf, type Measurement, type Results } from '../../demos/benchmark/results.ts';
import { sweepPlotOf } from '../../demos/benchmark/sweep-plot.ts';
import { compareResults } from '../../tools/bench/compare-results.ts';
import { parseResults } from '../../tools/bench/result-file.ts';
import { withFigures } from '../../tools/bench/write-docs.ts';

const FAMILIES = { zmin: 'zmin', pipeline: 'pipeline', 'three.js': 'three.js', 'three-meshlet': 'three.js' };

/** One step of the sweep, with the frame time of each contender. */
function resultsOf(times: Record<string, number>, changes: Partial<Measurement> = {}): Results {
  const measurements = Object.entries(times).map(([contender, milliseconds]) => ({
    contender,
    family: FAMILIES[contender],
    scene: 'sweep-3',
    frameMilliseconds: [milliseconds],
    meshMilliseconds: 5,
    startMilliseconds: 7,
    differingPixels: 0,
    pictureHash: 'aa',
    ...changes,
  }));
  const goals = [{ contender: 'pipeline', speedup: 2 }];
  return {
    format: FORMAT,
    date: '2026-01-01T00:00:00.000Z',
    browser: 'a browser',
    adapter: { name: 'a driver', isSoftware: true },
    has64BitAtomics: false,
    size: { width: 64, height: 64 },
    idChecks: [{ picture: 'slivers', atomics: '32-bit', checkedPixels: 10, wrongPixels: 0 }],
    scenes: [{ scene: 'sweep-3', trianglePixels: 3, triangles: 1, goals, measurements }],
    failures: [],
    findings: [],
  };
}

describe('the report', () => {
  test.each([
    [200, '2.00, met'],
    [199, '2.00, missed'],
  ])('judges a pipeline frame of %i ms against one of 100', (pipeline, verdict) => {
    const { tables, problems } = reportOf(resultsOf({ zmin: 100, pipeline }));
    expect(tables[0].rows.map((row) => row.at(-1))).toEqual([verdict]);
    expect(problems).toEqual([]);
  });

  test('holds zmin to the fastest three.js', () => {
    const { tables } = reportOf(resultsOf({ zmin: 100, 'three.js': 300, 'three-meshlet': 90 }));
    expect(tables[0].rows).toEqual([['sweep-3', 'zmin', '0.90 (0.90 to 0.90)', '1.00, missed']]);
  });

  test('counts as problems wrong ids, different pictures and a zmin that does not repeat itself', () => {
    const comparison = {
      reference: 'pipeline',
      coverageShiftPixels: 1,
      shadingShiftPixels: 1,
      isSame: false,
    };
    const wrongIds = resultsOf({ zmin: 1 });
    wrongIds.idChecks[0].wrongPixels = 2;
    const cases = [
      wrongIds,
      resultsOf({ zmin: 1 }, { comparison }),
      resultsOf({ zmin: 1, 'three.js': 1 }, { differingPixels: 4 }),
    ];
    expect(cases.map((results) => reportOf(results).problems)).toEqual([
      [`zmin's ids are wrong in "slivers", with 32-bit atomics`],
      ['pipeline and zmin drew different pictures of sweep-3'],
      ['zmin drew one view of sweep-3 in two ways'],
    ]);
    expect(reportOf(wrongIds).summary).toContain('WRONG in 2');
  });
});

test('the plot has a line a contender, the slower one higher, and names a software driver', () => {
  const plot = sweepPlotOf(resultsOf({ zmin: 10, pipeline: 100, 'three.js': 1000 }));
  const heights = [...plot.matchAll(/cy="([\d.]+)"/g)].map(([, y]) => Number(y));
  expect(heights).toHaveLength(3);
  expect(heights[0]).toBeGreaterThan(heights[1]);
  expect(heights[0] - heights[1]).toBeCloseTo(heights[1] - heights[2]);
  expect(plot).toContain('a software driver');
});

test('text from a file stays text in the plot and in Markdown', () => {
  const markup = '<script>"&\u001b';
  const results = { ...resultsOf({ zmin: 1 }, { contender: markup }), browser: markup, failures: [markup] };
  results.adapter.name = markup;
  for (const text of [sweepPlotOf(results), markdownOf(reportOf(results))]) {
    expect(text).toContain('script');
    expect(text).not.toContain('<script>');
    expect(text).not.toContain('\u001b');
  }
});

describe('two results', () => {
  const a = resultsOf({ zmin: 100, pipeline: 50 });

  test('are compared where both have a figure, and the rest is kept', () => {
    const b = resultsOf({ zmin: 25, 'three.js': 75 }, { pictureHash: 'bb' });
    expect(compareResults(a, b)[1].rows).toEqual([
      ['sweep-3', 'zmin', '100.0', '25.0', '4.00', 'different', '', ''],
      ['sweep-3', 'pipeline', '50.0', '', '', '', '0.50', ''],
      ['sweep-3', 'three.js', '', '75.0', '', '', '', '3.00'],
    ]);
    expect(compareResults(a, structuredClone(a))[1].rows.map((row) => row[5])).toEqual(['same', 'same']);
  });

  test('are not compared at different sizes', () => {
    const [, { note, rows }] = compareResults(a, { ...structuredClone(a), size: { width: 99, height: 64 } });
    expect(note).toContain('The sizes differ');
    expect(rows[0].slice(4, 6)).toEqual(['', '']);
  });
});

describe('a saved result', () => {
  const results = resultsOf({ zmin: 1 });

  test('reads back as it was', () => {
    expect(parseResults(jsonOf(results), 'a.json')).toEqual(results);
  });

  test.each([
    ['{', 'it is not JSON'],
    ['null', 'its format must be "zmin-benchmark-1"'],
    [jsonOf({ ...results, adapter: undefined }), 'adapter must be an object'],
    [
      jsonOf(resultsOf({ zmin: 0 })),
      'scenes[0].measurements[0].frameMilliseconds[0] must be a number above 0',
    ],
    [
      jsonOf(resultsOf({ zmin: 1 }, { frameMilliseconds: [] })),
      'scenes[0].measurements[0].frameMilliseconds must not be empty',
    ],
  ])('is refused with the cause (%#)', (json, cause) => {
    expect(() => parseResults(json, 'a.json')).toThrow(`a.json is not a result of the benchmark: ${cause}`);
  });
});

test("new figures replace one place's old ones in the docs, and nothing else", () => {
  const page = readFileSync('docs/benchmark.md', 'utf8');
  const both = withFigures(withFigures(page, 'browser', 'FIRST'), 'node', 'SECOND');
  expect(withFigures(both, 'browser', 'THIRD')).toBe(both.replace('FIRST', 'THIRD'));
  expect(both).toMatch(/FIRST.*SECOND.*## Method/s);
});
