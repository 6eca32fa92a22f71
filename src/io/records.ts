// Checks for the formats that count their records and number their vertices from 0.

import { type FileReport, type Locator, quote } from './file-report.ts';

export function checkCount(
  name: string,
  count: number,
  declared: number,
  report: FileReport,
  at: Locator,
): void {
  if (count >= declared) return;
  const records = `${count} of the ${declared} ${quote(name)} records`;
  throw report.error(`the file is cut short: it ends after ${records} that its header declares`, at);
}

export function warnOfSurplus(name: string, count: number, declared: number, report: FileReport): void {
  if (count === declared) return;
  report.warn(
    `the header's count is ${declared}, but the file holds ${count} ${quote(name)} records; read them all`,
  );
}

export function isVertex(vertex: number, vertexCount: number): boolean {
  return vertex >>> 0 === vertex && vertex < vertexCount;
}

export function checkVertex(vertex: number, vertexCount: number, report: FileReport, at: Locator): number {
  if (isVertex(vertex, vertexCount)) return vertex;
  throw report.error(`a face uses vertex ${vertex}, but the file has ${vertexCount}, numbered from 0`, at);
}
