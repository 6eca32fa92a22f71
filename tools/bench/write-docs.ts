// Puts a run's figures into the docs, between two comments that name where it ran.

import { readFile, writeFile } from 'node:fs/promises';
import { markdownOf } from '../../demos/benchmark/markdown.ts';
import { reportOf } from '../../demos/benchmark/report.ts';
import { labelOf, type Measurement, type Results, type SceneResult } from '../../demos/benchmark/results.ts';
import { fastestOf, medianOf, subjectsOf } from '../../demos/benchmark/speed-tables.ts';
import type { Table } from '../../demos/benchmark/study.ts';
import { sweepPlotOf } from '../../demos/benchmark/sweep-plot.ts';
import { ZminError } from '../../src/errors.ts';
import { runScript, scriptOf } from '../programs.ts';

const PAGE = 'docs/benchmark.md';
const PLOT = 'pictures/sweep.svg';

export type Place = 'browser' | 'node';

export function withFigures(page: string, place: Place, figures: string): string {
  const [opening, closing] = [`<!-- figures: ${place} -->`, `<!-- end of figures: ${place} -->`];
  const [from, to] = [page.indexOf(opening), page.indexOf(closing)];
  if (from < 0 || to < from)
    throw new ZminError('file', `${PAGE} lacks the comments ${opening} and ${closing}`);
  return `${page.slice(0, from)}${opening}\n\n${figures}\n\n${page.slice(to)}`;
}

const timeOf = (found?: Measurement): string => (found ? `${medianOf(found).toFixed(0)} ms` : '');

function ratioOf(dividend?: Measurement, divisor?: Measurement): string {
  return dividend && divisor ? `${(medianOf(dividend) / medianOf(divisor)).toFixed(2)}×` : '';
}

function peerTable(scenes: SceneResult[]): Table {
  const families = (['pipeline', 'three.js'] as const).filter((family) =>
    scenes.some((result) => fastestOf(result, family)),
  );
  return {
    title: 'Against the peers',
    note: "The median time of a frame, and zmin's speed as a multiple of each peer's. Below 1, the peer wins. A peer is timed in the fastest of its ways.",
    head: ['Scene', 'Triangles', 'zmin', ...families.flatMap((family) => [family, `Speed over ${family}`])],
    rows: scenes.flatMap((result) => {
      const [subject] = subjectsOf(result);
      const peers = families.map((family) => fastestOf(result, family));
      if (!peers.some(Boolean)) return [];
      const cells = peers.flatMap((peer) => [timeOf(peer), ratioOf(peer, subject)]);
      return [[result.scene, result.triangles.toLocaleString('en'), timeOf(subject), ...cells]];
    }),
  };
}

function costTable(scenes: SceneResult[]): Table {
  return {
    title: 'Against other scenes',
    note: 'What a scene costs zmin, as a multiple of the time of another scene that took turns with it.',
    head: ['Scene', 'zmin', 'Compared with', 'Its time', 'Cost'],
    rows: scenes.flatMap((result) => {
      const [subject] = subjectsOf(result);
      return result.measurements
        .filter(({ scene, contender }) => scene !== result.scene && contender !== 'zmin-32-bit')
        .map((guest) => [
          result.scene,
          timeOf(subject),
          labelOf(guest, result),
          timeOf(guest),
          ratioOf(subject, guest),
        ]);
    }),
  };
}

/** The docs get the times and their ratios. The plot is of the browser's run, which has every contender. */
export async function writeDocs(results: Results): Promise<void> {
  const place = results.browser.startsWith('Node ') ? 'node' : 'browser';
  const report = reportOf(results);
  const tables = [peerTable, costTable]
    .map((tableOf) => tableOf(results.scenes))
    .filter(({ rows }) => rows.length > 0);
  const plot = place === 'browser' && sweepPlotOf(results);
  const picture = plot ? `![Frame time by the size of the triangles](${PLOT})\n\n` : '';
  const figures = picture + markdownOf({ ...report, tables, details: [] });
  await writeFile(PAGE, withFigures(await readFile(PAGE, 'utf8'), place, figures));
  if (plot) await writeFile(`docs/${PLOT}`, plot);
  runScript(scriptOf('@biomejs/biome', 'biome'), ['format', '--write', PAGE]);
}
