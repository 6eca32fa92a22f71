import { describeAdapter } from '../shared/adapter.ts';
import { MAX_SHIFT_PIXELS } from './compare-pictures.ts';
import {
  contendersIn,
  type IdCheck,
  type Measurement,
  ownMeasurements,
  type Results,
  type SceneResult,
} from './results.ts';
import { acrossScenesTable, speedTable } from './speed-tables.ts';
import { spreadOf } from './statistics.ts';
import type { Table } from './study.ts';

export interface Report {
  summary: string;
  /** The figures. */
  tables: Table[];
  /** What lies behind them: passes, and the checks of pictures. */
  details: Table[];
  /** A sentence for each reason not to trust the figures, or zmin, on this device. */
  problems: string[];
}

export function formatMilliseconds(value: number): string {
  return value.toFixed(value < 10 ? 2 : value < 1000 ? 1 : 0);
}

export function formatFrames({ frameMilliseconds }: Measurement): string {
  return formatMilliseconds(spreadOf(frameMilliseconds).median);
}

export function describeIds(checks: IdCheck[]): string {
  if (checks.length === 0) return 'not checked';
  const wrong = checks.reduce((sum, { wrongPixels }) => sum + wrongPixels, 0);
  return wrong === 0 ? 'exact' : `WRONG in ${wrong} of their pixels`;
}

/** A row a scene, and a column a contender. */
function gridOf(
  scenes: SceneResult[],
  cellOf: (measurement: Measurement) => string,
): Pick<Table, 'head' | 'rows'> {
  const contenders = contendersIn(scenes);
  const rows = scenes.map((result) => {
    const cells = new Map(ownMeasurements(result).map((found) => [found.contender, cellOf(found)]));
    return [result.scene, ...contenders.map((contender) => cells.get(contender) ?? '')];
  });
  return { head: ['Scene', ...contenders], rows };
}

function frameTable(scenes: SceneResult[]): Table {
  const { head, rows } = gridOf(scenes, formatFrames);
  return {
    title: 'Frames',
    note: 'Median milliseconds a frame, from the first call of a batch until the GPU has finished.',
    head: head.toSpliced(1, 0, 'Triangles'),
    rows: rows.map((row, i) => row.toSpliced(1, 0, scenes[i].triangles.toLocaleString('en'))),
  };
}

function preparationTable(scenes: SceneResult[]): Table {
  return {
    title: 'Preparation',
    note: 'Milliseconds to prepare the meshes from their arrays, and from there to the first whole picture. Each is measured once.',
    ...gridOf(
      scenes,
      (found) => `${found.meshMilliseconds.toFixed(0)} + ${found.startMilliseconds.toFixed(0)}`,
    ),
  };
}

function repeatTable(scenes: SceneResult[]): Table {
  return {
    title: 'Pixels that differ',
    note: "Between two of a contender's own pictures of one view: its first, and its last after the timed frames.",
    ...gridOf(scenes, ({ differingPixels }) => differingPixels.toLocaleString('en')),
  };
}

function passTable(scenes: SceneResult[]): Table {
  const columns = scenes
    .flatMap(ownMeasurements)
    .flatMap(({ scene, contender, passMilliseconds: times }) =>
      times ? [{ name: `${scene}, ${contender}`, times }] : [],
    );
  const passes = new Set(columns.flatMap(({ times }) => Object.keys(times)));
  return {
    title: 'Passes',
    note: 'Milliseconds by timestamp queries, in frames of their own.',
    head: ['Pass', ...columns.map(({ name }) => name)],
    rows: [...passes].map((pass) => [
      pass,
      ...columns.map(({ times }) => (Object.hasOwn(times, pass) ? formatMilliseconds(times[pass]) : '')),
    ]),
  };
}

function pictureTable(scenes: SceneResult[]): Table {
  return {
    title: 'Pictures',
    note: `How many pixels edges would have to move to explain the difference. Snapping explains up to ${MAX_SHIFT_PIXELS}, and levels of detail the scene's lodError more.`,
    head: ['Scene', 'Contenders', 'Coverage', 'Shading', 'Verdict'],
    rows: scenes.flatMap(ownMeasurements).flatMap(({ scene, contender, comparison }) => {
      if (!comparison) return [];
      const { reference, coverageShiftPixels, shadingShiftPixels, isSame } = comparison;
      const shifts = [coverageShiftPixels, shadingShiftPixels].map((shift) => shift.toFixed(4));
      return [[scene, `${reference} and ${contender}`, ...shifts, isSame ? 'same' : 'DIFFERENT']];
    }),
  };
}

function idTable(checks: IdCheck[]): Table {
  return {
    title: 'Reference pictures',
    note: "zmin's ids, against those that follow from the geometry.",
    head: ['Picture', 'Atomics', 'Pixels checked', 'Wrong'],
    rows: checks.map(({ picture, atomics, checkedPixels, wrongPixels }) => [
      picture,
      atomics,
      ...[checkedPixels, wrongPixels].map((count) => count.toLocaleString('en')),
    ]),
  };
}

function problemsOf({ failures, idChecks, scenes }: Results): string[] {
  const problems = [...failures];
  for (const { picture, atomics, wrongPixels } of idChecks) {
    if (wrongPixels > 0) problems.push(`zmin's ids are wrong in "${picture}", with ${atomics} atomics`);
  }
  for (const { scene, contender, family, comparison, differingPixels } of scenes.flatMap(ownMeasurements)) {
    if (comparison?.isSame === false)
      problems.push(`${comparison.reference} and ${contender} drew different pictures of ${scene}`);
    if (family === 'zmin' && differingPixels > 0)
      problems.push(`${contender} drew one view of ${scene} in two ways`);
  }
  return problems;
}

export function reportOf(results: Results): Report {
  const { adapter, browser, has64BitAtomics, size, idChecks, scenes, findings } = results;
  const withRows = (tables: Table[]): Table[] => tables.filter(({ rows }) => rows.length > 0);
  return {
    summary:
      `Adapter: ${describeAdapter(adapter)}, with ${has64BitAtomics ? 64 : 32}-bit atomics, at ${size.width}x${size.height}. ` +
      `Run in ${browser}. The ids of the reference pictures are ${describeIds(idChecks)}.`,
    tables: withRows([
      ...[speedTable, acrossScenesTable, frameTable, preparationTable, repeatTable].map((tableOf) =>
        tableOf(scenes),
      ),
      ...findings,
    ]),
    details: withRows([passTable(scenes), pictureTable(scenes), idTable(idChecks)]),
    problems: problemsOf(results),
  };
}
