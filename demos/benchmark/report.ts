import { describeAdapter } from '../shared/adapter.ts';
import { MAX_SHIFT_PIXELS } from './compare-pictures.ts';
import { type Measurement, type Results, type SceneResult, WARM_UP_FRAMES } from './run.ts';
import type { Goal } from './scene.ts';
import { type Spread, speedupOf, spreadOf } from './statistics.ts';
import type { Table } from './study.ts';

export interface Report {
  summary: string;
  tables: Table[];
  /** If not, the times are of different work and mean nothing. */
  picturesAgree: boolean;
}

export function formatMilliseconds(value: number): string {
  return value.toFixed(value < 10 ? 2 : 1);
}

function formatSpread({ median, low, high }: Spread, format: (value: number) => string): string[] {
  return [format(median), `${format(low)} to ${format(high)}`];
}

export function labelOf({ contender, scene }: Measurement, result: SceneResult): string {
  return scene === result.scene ? contender.name : `${contender.name} on ${scene.name}`;
}

function goalBetween(subject: Measurement, baseline: Measurement): Goal | undefined {
  if (baseline.contender.isOtherBuild) return { speedup: 1 };
  return subject.scene.goals.find(
    ({ contender = subject.contender.name, scene = subject.scene }) =>
      contender === baseline.contender.name && scene === baseline.scene,
  );
}

function speedupRows(result: SceneResult): string[][] {
  const { scene, measurements } = result;
  const subjects = measurements.filter(
    (found) => found.contender.isZmin && !found.contender.isOtherBuild && found.scene === scene,
  );
  return subjects.flatMap((subject) =>
    measurements.flatMap((baseline) => {
      const goal = goalBetween(subject, baseline)?.speedup;
      if (baseline.contender.isZmin && goal === undefined) return [];
      const speedup = speedupOf(subject.frameMilliseconds, baseline.frameMilliseconds);
      const ratios = formatSpread(speedup, (ratio) => ratio.toFixed(2));
      const verdict =
        goal === undefined ? '' : `${goal.toFixed(2)}, ${speedup.median >= goal ? 'met' : 'missed'}`;
      return [[scene.name, subject.contender.name, labelOf(baseline, result), ...ratios, verdict]];
    }),
  );
}

function frameRows(result: SceneResult): string[][] {
  return result.measurements.map((measurement) => [
    result.scene.name,
    measurement.scene === result.scene ? result.triangles.toLocaleString('en') : '',
    labelOf(measurement, result),
    ...formatSpread(spreadOf(measurement.frameMilliseconds), formatMilliseconds),
  ]);
}

function pictureRows({ scene, measurements }: SceneResult): string[][] {
  return measurements.flatMap(({ contender, comparison }) => {
    if (!comparison) return [];
    const shifts = [comparison.coverageShiftPixels, comparison.shadingShiftPixels].map((shift) =>
      shift.toFixed(4),
    );
    const pair = `${measurements[0].contender.name} and ${contender.name}`;
    return [[scene.name, pair, ...shifts, comparison.isSame ? 'same' : 'DIFFERENT']];
  });
}

function passTable(measurements: Measurement[]): Table {
  const columns = measurements.flatMap(({ scene, contender, passMilliseconds: times }) =>
    times ? [{ name: `${scene.name}, ${contender.name}`, times }] : [],
  );
  const passes = new Set(columns.flatMap(({ times }) => Object.keys(times)));
  return {
    title: 'Passes',
    note: 'Milliseconds by timestamp queries, in frames of their own.',
    head: ['Pass', ...columns.map(({ name }) => name)],
    rows: [...passes].map((pass) => [
      pass,
      ...columns.map(({ times }) => (pass in times ? formatMilliseconds(times[pass]) : '')),
    ]),
  };
}

export function splitSweep(results: SceneResult[]): { steps: SceneResult[]; others: SceneResult[] } {
  return {
    steps: results.filter(({ scene }) => scene.trianglePixels),
    others: results.filter(({ scene }) => !scene.trianglePixels),
  };
}

function sweepTable(steps: SceneResult[]): Table {
  const names = steps[0]?.measurements.map(({ contender }) => contender.name) ?? [];
  return {
    title: 'Sweep',
    note: `Milliseconds a frame, with the picture full of triangles of one area. The ratio is how many times as fast ${names[0]} is as ${names.at(-1)}.`,
    head: ['Pixels a triangle', 'Triangles', ...names, 'Ratio', 'Pictures'],
    rows: steps.map(({ scene, triangles, measurements }) => {
      const medians = measurements.map(({ frameMilliseconds }) => spreadOf(frameMilliseconds).median);
      const ratio = medians[medians.length - 1] / medians[0];
      const verdict = agree(measurements) ? 'same' : 'DIFFERENT';
      return [
        `${scene.trianglePixels}`,
        triangles.toLocaleString('en'),
        ...medians.map(formatMilliseconds),
        ratio.toFixed(2),
        verdict,
      ];
    }),
  };
}

function agree(measurements: Measurement[]): boolean {
  return measurements.every(({ comparison }) => comparison?.isSame ?? true);
}

export function reportOf(results: Results): Report {
  const { adapter, has64BitAtomics, size, frames, findings = [] } = results;
  const { others: scenes, steps } = splitSweep(results.scenes);
  const measurements = scenes.flatMap((result) => result.measurements);
  const tables: Table[] = [
    {
      title: 'Speed',
      note: 'How many times as fast zmin is: the ratio of the median frame times, and the quartiles of the ratio within a round.',
      head: ['Scene', 'Contender', 'Against', 'Ratio', 'Quartiles', 'Goal'],
      rows: scenes.flatMap(speedupRows),
    },
    {
      title: 'Frames',
      note: 'Milliseconds a frame, from the first call of a batch until the GPU has finished. A batch lasts at least 100 ms.',
      head: ['Scene', 'Triangles', 'Contender', 'Median', 'Quartiles'],
      rows: scenes.flatMap(frameRows),
    },
    passTable(measurements),
    {
      title: 'Pictures',
      note: `How many pixels edges would have to move to explain the difference. Snapping explains up to ${MAX_SHIFT_PIXELS}, and levels of detail the scene's lodError more.`,
      head: ['Scene', 'Contenders', 'Coverage', 'Shading', 'Verdict'],
      rows: scenes.flatMap(pictureRows),
    },
    sweepTable(steps),
    ...findings,
  ];
  return {
    summary:
      `Adapter: ${describeAdapter(adapter)}, with ${has64BitAtomics ? 64 : 32}-bit atomics. ` +
      `${size.width}x${size.height}. Rounds: ${frames} timed, after ${WARM_UP_FRAMES} to warm up.`,
    tables: tables.filter(({ rows }) => rows.length > 0),
    picturesAgree: results.scenes.every((result) => agree(result.measurements)),
  };
}
