// zmin against its baselines and its goals.

import { FAMILIES, type Family } from './contender.ts';
import { labelOf, type Measurement, ownMeasurements, type SceneResult } from './results.ts';
import { speedupOf, spreadOf } from './statistics.ts';
import type { Table } from './study.ts';

const HEADS: Partial<Record<Family, string>> = { 'three.js': 'the fastest three.js' };

export function subjectsOf(result: SceneResult): Measurement[] {
  return ownMeasurements(result).filter(({ family }) => family === 'zmin');
}

export function medianOf({ frameMilliseconds }: Measurement): number {
  return spreadOf(frameMilliseconds).median;
}

export function fastestOf(result: SceneResult, family: Family): Measurement | undefined {
  const members = ownMeasurements(result).filter((found) => found.family === family);
  return members.sort((a, b) => medianOf(a) - medianOf(b))[0];
}

/** zmin is to keep up with three.js and with its other build in every scene. */
function goalBetween(
  subject: Measurement,
  baseline: Measurement,
  { goals }: SceneResult,
): number | undefined {
  const stated = goals.find(
    ({ contender = subject.contender, scene = subject.scene }) =>
      contender === baseline.contender && scene === baseline.scene,
  );
  return stated?.speedup ?? (['three.js', 'zmin-baseline'].includes(baseline.family) ? 1 : undefined);
}

/** Two cells: the ratio, and whether it reaches its goal. */
function contestCells(
  subject: Measurement,
  baseline: Measurement | undefined,
  result: SceneResult,
): string[] {
  if (!baseline) return ['', ''];
  const { median, low, high } = speedupOf(subject.frameMilliseconds, baseline.frameMilliseconds);
  const goal = goalBetween(subject, baseline, result);
  return [
    `${median.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)})`,
    goal === undefined ? '' : `${goal.toFixed(2)}, ${median >= goal ? 'met' : 'missed'}`,
  ];
}

export function speedTable(scenes: SceneResult[]): Table {
  const families = FAMILIES.filter(
    (family) => family !== 'zmin' && scenes.some((result) => fastestOf(result, family)),
  );
  const contested = scenes.filter((result) => families.some((family) => fastestOf(result, family)));
  return {
    title: 'Speed',
    note: 'How many times as fast zmin is: the ratio of the median frame times, and the quartiles of the ratio within a round.',
    head: [
      'Scene',
      'Contender',
      ...families.flatMap((family) => [`Against ${HEADS[family] ?? family}`, 'Goal']),
    ],
    rows: contested.flatMap((result) =>
      subjectsOf(result).map((subject) => [
        result.scene,
        subject.contender,
        ...families.flatMap((family) => contestCells(subject, fastestOf(result, family), result)),
      ]),
    ),
  };
}

export function acrossScenesTable(scenes: SceneResult[]): Table {
  return {
    title: 'Across scenes',
    note: 'How many times as fast zmin draws a scene as another is drawn, in the same rounds.',
    head: ['Scene', 'Contender', 'Against', 'Ratio', 'Goal'],
    rows: scenes.flatMap((result) =>
      subjectsOf(result).flatMap((subject) =>
        result.measurements
          .filter(
            (guest) => guest.scene !== result.scene && goalBetween(subject, guest, result) !== undefined,
          )
          .map((guest) => [
            result.scene,
            subject.contender,
            labelOf(guest, result),
            ...contestCells(subject, guest, result),
          ]),
      ),
    ),
  };
}
