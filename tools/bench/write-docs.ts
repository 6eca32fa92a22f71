// Puts a run's figures into the docs, between two comments that name where it ran.

import { readFile, writeFile } from 'node:fs/promises';
import { markdownOf } from '../../demos/benchmark/markdown.ts';
import { reportOf } from '../../demos/benchmark/report.ts';
import type { Results } from '../../demos/benchmark/results.ts';
import { acrossScenesTable, speedTable } from '../../demos/benchmark/speed-tables.ts';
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

/** The browser's run has every contender, and so gets the plot and all tables. Node's gets the ratios. */
export async function writeDocs(results: Results): Promise<void> {
  const place = results.browser.startsWith('Node ') ? 'node' : 'browser';
  const report = reportOf(results);
  const tables =
    place === 'browser'
      ? report.tables
      : [speedTable, acrossScenesTable]
          .map((tableOf) => tableOf(results.scenes))
          .filter(({ rows }) => rows.length > 0);
  const plot = place === 'browser' && sweepPlotOf(results);
  const picture = plot ? `![Frame time by the size of the triangles](${PLOT})\n\n` : '';
  const figures = picture + markdownOf({ ...report, tables, details: [] });
  await writeFile(PAGE, withFigures(await readFile(PAGE, 'utf8'), place, figures));
  if (plot) await writeFile(`docs/${PLOT}`, plot);
  runScript(scriptOf('@biomejs/biome', 'biome'), ['format', '--write', PAGE]);
}
