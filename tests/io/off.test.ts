import { describe, expect, test } from 'vitest';
import { atCorners, failure, measure, read } from './support.ts';
import { writeBinaryOff } from './write-formats.ts';

const POINTS = ['0 0 0', '2 0 0', '2 3 0', '0 3 0'];
const off = (header, suffix = '', faces = '4 0 1 2 3\n') =>
  `${header}\n${POINTS.map((point) => `${point}${suffix}\n`).join('')}${faces}`;
const RECTANGLE = off('OFF\n4 1 0');

describe('reading OFF', () => {
  test.each([
    ['counts on the first line', off('OFF 4 1 0')],
    ['counts against the keyword', off('OFF4 1 0')],
    ['no keyword', off('4 1 0')],
    ['no count of edges', off('off\n4 1')],
    ['comments and blank lines', `# by hand\r\n${RECTANGLE.replaceAll('\n', ' # note\r\n\r\n')}`],
    ['a dimension', off('nOFF\n3\n4 1 0')],
    ['weights', '4OFF\n4 1 0\n0 0 0 2\n4 0 0 2\n2 3 0 1\n0 9 0 3\n4 0 1 2 3'],
    ['a place in a colour map', off('OFF\n4 1 0', '', '4 0 1 2 3 7\n')],
  ])('takes %s', async (_, file) => {
    const { source, warnings } = await read(file);
    expect(measure(source)).toMatchObject({ area: 6, min: [0, 0, 0], max: [2, 3, 0] });
    expect([source.colors, warnings]).toEqual([undefined, []]);
  });

  test('takes normals, colours and texture coordinates, in that order', async () => {
    const { source } = await read(off('STCNOFF\n4 1 0', ' 0 0 1 255 0 255 0 0.5 0.25'));
    expect([...source.normals.slice(9), ...source.colors.slice(12), ...source.uvs.slice(6)]).toEqual([
      0, 0, 1, 1, 0, 1, 0, 0.5, 0.75,
    ]);
  });

  test('colours the faces that have a colour, and draws short ones as lines and points', async () => {
    const { source } = await read(off('OFF\n4 4 0', '', '3 0 1 2\n2 0 2\n3 0 2 3 0.0 1.0 0.0\n1 3\n'));
    expect(atCorners(source.colors, source.indices, 4)).toEqual([
      ...Array(3).fill([1, 1, 1, 1]),
      ...Array(3).fill([0, 1, 0, 1]),
    ]);
    expect(atCorners(source.positions, [...source.lines, ...source.points]).join(';')).toBe(
      '0,0,0;2,3,0;0,3,0',
    );
  });

  test.each(['0 0 0', '3 1 0', '4 0 0'])('reads on past the counts %s', async (counts) => {
    const { source, warnings } = await read(off(`OFF\n${counts}`));
    expect(measure(source).area).toBe(6);
    expect(warnings[0]).toContain('read them all');
  });

  test.each([
    ['4 1 0', '4000000000 1 0', 'it ends after 5 of the 4000000000 "vertex" records'],
    ['4 1 0', '4 2 0', 'line 8: the file is cut short'],
    ['4 1 0', '-4 1 0', 'line 2: "-4 1 0" are not counts'],
    ['1 2 3', '1 2 4', 'line 7: a face uses vertex 4, but the file has 4'],
    ['4 0 1', '5 0 1', 'line 7: the line has too few numbers'],
    ['OFF', 'OFF BINARY', 'the file is cut short'],
    ['OFF', 'nOFF 2', 'not in three dimensions'],
  ])('refuses when %j becomes %j', async (before, after, message) => {
    expect(await failure(RECTANGLE.replace(before, after))).toContain(message);
  });
});

describe('binary OFF', () => {
  const SQUARE = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 3, 0],
    [0, 3, 0],
  ];

  test.each(['BE', 'LE'])('has faces and their colours, in the byte order %s', async (order) => {
    const { source, warnings } = await read(
      writeBinaryOff(
        'OFF',
        SQUARE,
        [
          [
            [0, 1, 2, 3],
            [1, 0, 0],
          ],
        ],
        order,
      ),
    );
    expect([measure(source).area, [...source.colors.slice(0, 4)], warnings]).toEqual([6, [1, 0, 0, 1], []]);
  });

  test('has what its keyword gives each vertex, however long it is', async () => {
    const vertices = SQUARE.map((point) => [...point, 0, 0, 1, 0, 1, 0, 1]);
    const { source } = await read(writeBinaryOff('CNOFF', vertices, Array(40_000).fill([[0, 1, 2]])));
    expect([measure(source).area, ...source.normals.slice(0, 3), ...source.colors.slice(0, 4)]).toEqual([
      120_000, 0, 0, 1, 0, 1, 0, 1,
    ]);
  });

  test('may not be cut short', async () => {
    const file = writeBinaryOff('OFF', SQUARE, [[[0, 1, 2]], [[0, 2, 3]]]);
    for (const missing of [1, 20, 50])
      expect(await failure(file.subarray(0, -missing))).toContain('cut short');
  });
});
