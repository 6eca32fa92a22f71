// Two saved results, side by side.

import { describeIds, formatFrames, reportOf } from '../../demos/benchmark/report.ts';
import { type Measurement, ownMeasurements, type Results } from '../../demos/benchmark/results.ts';
import { speedupOf } from '../../demos/benchmark/statistics.ts';
import type { Table } from '../../demos/benchmark/study.ts';
import { describeAdapter } from '../../demos/shared/adapter.ts';

const sizeOf = ({ size }: Results): string => `${size.width}x${size.height}`;

const CONDITIONS: Record<string, (results: Results) => string> = {
  Date: ({ date }) => date,
  Adapter: ({ adapter }) => describeAdapter(adapter),
  Browser: ({ browser }) => browser,
  Atomics: ({ has64BitAtomics }) => (has64BitAtomics ? '64-bit' : '32-bit'),
  Size: sizeOf,
  'Reference ids': ({ idChecks }) => describeIds(idChecks),
  Problems: (results) => reportOf(results).problems.join('; ') || 'none',
};

function find({ scenes }: Results, scene: string, contender: string): Measurement | undefined {
  return scenes
    .flatMap(ownMeasurements)
    .find((found) => found.scene === scene && found.contender === contender);
}

function ratioText(subject: Measurement | undefined, baseline: Measurement | undefined): string {
  if (!subject || !baseline || subject === baseline) return '';
  return speedupOf(subject.frameMilliseconds, baseline.frameMilliseconds).median.toFixed(2);
}

export function compareResults(a: Results, b: Results): Table[] {
  const isSameSize = sizeOf(a) === sizeOf(b);
  const entries = [...a.scenes, ...b.scenes].flatMap(ownMeasurements);
  const distinct = entries.filter(
    (entry) => entry === (find(a, entry.scene, entry.contender) ?? find(b, entry.scene, entry.contender)),
  );
  const rows = distinct.map(({ scene, contender }) => {
    const [inA, inB] = [a, b].map((results) => find(results, scene, contender));
    const across =
      inA && inB && isSameSize
        ? [ratioText(inB, inA), inA.pictureHash === inB.pictureHash ? 'same' : 'different']
        : ['', ''];
    return [
      scene,
      contender,
      ...[inA, inB].map((found) => (found ? formatFrames(found) : '')),
      ...across,
      ratioText(find(a, scene, 'zmin'), inA),
      ratioText(find(b, scene, 'zmin'), inB),
    ];
  });
  const sizeNote = isSameSize ? '' : ' The sizes differ, so times and pictures are not compared.';
  return [
    {
      title: 'Conditions',
      note: 'A is the first file, and B the second.',
      head: ['Condition', 'A', 'B'],
      rows: Object.entries(CONDITIONS).map(([name, describe]) => [name, describe(a), describe(b)]),
    },
    {
      title: 'Frames',
      note: `Median milliseconds, and how many times as fast B is as A. The last columns are how many times as fast zmin is as the contender within each run, which a busy machine changes less. Pictures can be the same only on one driver.${sizeNote}`,
      head: ['Scene', 'Contender', 'A', 'B', 'B against A', 'Pictures', 'zmin in A', 'zmin in B'],
      rows,
    },
  ];
}
