import type { Report } from './report.ts';
import type { Table } from './study.ts';

/** Padded, so that it reads as a table in a terminal too. */
export function tableText({ title, note, ...table }: Table): string {
  // A cell may hold the name of a user's file.
  const [head, ...rows] = [table.head, ...table.rows].map((cells) =>
    cells.map((cell) => cell.replace(/[\\|<>[\]*_`]/g, '\\$&').replace(/\s/g, ' ')),
  );
  const widths = head.map((name, column) => Math.max(name.length, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [`### ${title}`, '', note, '', ...[head, rule, ...rows].map(line)].join('\n');
}

export function markdownOf({ summary, tables }: Report): string {
  return [summary, ...tables.map(tableText)].join('\n\n');
}
