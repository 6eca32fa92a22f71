import type { Report } from './report.ts';
import type { Table } from './study.ts';

/** Any text may hold the name of a user's file, or come from a result that someone sent. */
function escaped(text: string): string {
  return text.replace(/[\\|<>[\]*_`]/g, '\\$&').replace(/[\s\p{Cc}]/gu, ' ');
}

/** Padded, so that it reads as a table in a terminal too. */
export function tableText({ title, note, ...table }: Table): string {
  const [head, ...rows] = [table.head, ...table.rows].map((cells) => cells.map(escaped));
  const widths = head.map((name, column) =>
    Math.max(name.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [`### ${escaped(title)}`, '', escaped(note), '', ...[head, rule, ...rows].map(line)].join('\n');
}

export function markdownOf({ summary, tables, details, problems }: Report): string {
  return [
    escaped(summary),
    ...[...tables, ...details].map(tableText),
    ...problems.map((problem) => `**Problem:** ${escaped(problem)}.`),
  ].join('\n\n');
}
