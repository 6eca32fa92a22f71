import { afterEach, expect, test, vi } from 'vitest';
import { report, showProgress } from '../../src/cli/report.ts';

afterEach(() => vi.unstubAllGlobals());

function writtenTo(stream) {
  let written = '';
  const stderr = { ...stream, write: (text) => (written += text) };
  vi.stubGlobal('process', { ...process, stderr, env: {} });
  showProgress('Reading a\x1b[2J: 5%');
  showProgress('Reading a model with a long name: 10%');
  report('done');
  vi.unstubAllGlobals();
  return written;
}

test('on a terminal progress keeps to one line, which a report erases', () => {
  expect(writtenTo({ isTTY: true, columns: 20 }).split('\r\x1b[K')).toEqual([
    '',
    'Reading a [2J: 5%',
    'th a long name: 10%',
    'zmin: done\n',
  ]);
});

test('a pipe gets no progress', () => {
  expect(writtenTo({})).toBe('zmin: done\n');
});
