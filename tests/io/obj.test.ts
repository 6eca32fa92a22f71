import { describe, expect, test } from 'vitest';
import { atCorners, failure, measure, read } from './support.ts';

const VERTICES = 'v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\n';
const TRIANGLE = `${VERTICES}f 1 2 3\n`;

describe('reading OBJ', () => {
  test.each([
    ['upper case', TRIANGLE.toUpperCase()],
    ['no final line end', TRIANGLE.trim()],
    ['a final backslash', `${VERTICES}f 1 2 3 \\`],
    ['a backslash against a number', `${VERTICES}f 1\\\n2 \\ \r\n3\n`],
    ['a comment that ends in a backslash', `# C:\\models\\\n${TRIANGLE}`],
    ['a name that ends in a backslash', `o models\\\n${TRIANGLE}`],
    ['a comment against a number', TRIANGLE.replaceAll('\n', '# note\n')],
    ['more comments than detection sees', '# licence\n'.repeat(9000) + TRIANGLE],
    ['no-break spaces', TRIANGLE.replaceAll(' ', '\u00a0')],
    ['Latin-1 text', Buffer.from(`g d\u00e9but\n${TRIANGLE.replaceAll(' ', '\u00a0')}`, 'latin1')],
    ['the byte-order marks of joined files', TRIANGLE.replaceAll('v', '\ufeffv')],
    ['a DOS end-of-file mark', `${TRIANGLE}\x1a`],
    ['weights and colours', 'v 0 0 0 1\nv 2 0 0 1 0.5 0\nv 2 3 0\nf 1 2 3\n'],
    ['faces before their vertices', `f 1 2 3\n${VERTICES}`],
    ['negative numbers', 'v 0 0 0\nv 2 0 0\nv 2 3 0\nf -3 -2 -1\nv 9 9 9\n'],
    ['gaps and zeros for attributes', `${VERTICES}f 1/ 2// 3/0/0\n`],
    ['the old keyword for a face', `${VERTICES}fo 1 2 3\n`],
  ])('takes %s', async (_, file) => {
    const { source, warnings } = await read(file);
    expect(atCorners(source.positions, source.indices).flat()).toEqual([0, 0, 0, 2, 0, 0, 2, 3, 0]);
    expect(warnings).toEqual([]);
  });

  test('keeps millimetres millions of units from the origin', async () => {
    const { source } = await read(`v 4500000.001 5400000.002 0.003\n${TRIANGLE}`);
    expect(source.positions.slice(0, 3)).toEqual(Float64Array.of(4500000.001, 5400000.002, 0.003));
  });

  test('makes one vertex for each pair of position and normal', async () => {
    const faces = 'f 1//1 2//1 3//1\nf 1//1 3//2 4//-1\nf 1 2 4\n';
    const { source } = await read(`${VERTICES}vn 0 0 1\nvn 0 1 0\n${faces}`);
    const [front, up, none] = [
      [0, 0, 1],
      [0, 1, 0],
      [0, 0, 0],
    ];
    expect(atCorners(source.normals, source.indices)).toEqual([
      front,
      front,
      front,
      front,
      up,
      up,
      none,
      none,
      none,
    ]);
    expect(source.positions).toHaveLength(3 * 8);
  });

  test('keeps normals with their corners after a skipped face', async () => {
    const { source } = await read(`${VERTICES}vn 1 0 0\nvn 0 0 1\nf 1//1 2//1\nf 1//2 2//2 3//2\n`);
    expect(Array.from(source.normals)).toEqual([0, 0, 1, 0, 0, 1, 0, 0, 1]);
  });

  test('passes on coordinates that are not finite, and clears such normals', async () => {
    const { source, warnings } = await read(
      `v nan -1.#INF00 inf\n${VERTICES}vn nan 0 1\nvn 0 0 1\nf 1//1 2//1 3//2\n`,
    );
    expect(Array.from(source.positions).slice(0, 3)).toEqual([NaN, -Infinity, Infinity]);
    expect(Array.from(source.normals)).toEqual([...Array(8).fill(0), 1]);
    expect(warnings).toEqual([
      expect.stringContaining('a vertex has a NaN or infinite coordinate'),
      expect.stringMatching(/a normal is NaN or infinite.*and 1 more/),
    ]);
  });

  test('warns once of each kind of thing that it skips', async () => {
    const skipped = 'l 1 \\\n2\nl 2 3\np 1\ncstype bezier\ndeg 3\nwibble\nwobble\nf 1 2\n';
    const { source, warnings } = await read(`${VERTICES}${skipped}f 1//1 2//1 3//1\n`);
    expect(measure(source).area).toBe(3);
    expect(source.normals).toBeUndefined();
    expect(warnings).toEqual([
      'model, line 9: skipped a statement of a free-form curve or surface (and 1 more)',
      'model, line 11: skipped the unknown statement "wibble" (and 1 more)',
      'model, line 13: skipped a face with fewer than three corners',
      'model: faces use normals, but the file has none',
    ]);
  });

  test.each([
    ['f 1 2 5\nf 1 2 3\n', 'line 5: a face uses vertex 5, but the file has 4'],
    ['f 1 2 4294967297\n', 'line 5: a face uses vertex 4294967297'],
    ['f 0 1 2\n', 'line 5: a face uses vertex 0, but OBJ counts from 1'],
    ['f -5 1 2\n', 'line 5: a face uses vertex -5, but only 4 come before it'],
    ['vn 0 0 1\nf 1//2 2//1 3//1\n', 'line 6: a face uses normal 2, but the file has 1'],
    ['f 1 2.5 3\n', 'line 5: "2.5" is not a corner'],
    ['f 1 \\\r\n2 \\\rx\n', 'line 7: "x" is not a corner'],
    ['v 1 2\n3\n', 'line 5: the line has too few numbers'],
    ['v 1,2,3\n', 'line 5: "1,2,3" is not a number'],
    ['v 1,234.5 0 0\n', 'line 5: "1,234.5" is not a number'],
    ['v 1 2 3 v 4 5 6\n', 'line 5: "v" is not a number'],
    ['v-1 2 3\n', 'line 5: "v-1" lacks a blank'],
    ['v 1 2', 'line 5: the line has too few numbers; the file may be cut short'],
    ['f 1 2 3\nf 1 2', 'line 6: the last face has fewer than three corners; the file may be cut short'],
    ['v 1 2 3', 'line 5: there are no faces; the file may be cut short'],
    ['l 1 7\n', 'line 5: a face uses vertex 7'],
    ['vt 0 0\nf 1/1 2/1 3/2\n', 'line 6: a face uses texture coordinate 2, but the file has 1'],
  ])('refuses four vertices followed by %j', async (rest, message) => {
    expect(await failure(VERTICES + rest)).toContain(message);
  });

  test('refuses a face with too many corners to split quickly', async () => {
    expect(await failure(`${VERTICES}f${' 1 2'.repeat(40000)}\n`)).toContain(
      'line 5: a face has 80000 corners',
    );
  });
});

describe('smoothing groups', () => {
  // Two squares at a right angle, which the crease angle would keep apart.
  const fold = (first, second) =>
    `v 0 0 0\nv 0 1 0\nv 1 0 0\nv 1 1 0\nv 0 0 1\nv 0 1 1\ns ${first}\nf 1 3 4 2\ns ${second}\nf 1 2 6 5\n`;
  const normalsAtFold = async (file) => {
    const { source } = await read(file, { smoothingGroups: true });
    return [0, 6].map((corner) => [
      ...source.normals.slice(3 * source.indices[corner], 3 * source.indices[corner] + 3),
    ]);
  };

  test('join the faces of one group, and no others', async () => {
    const mean = [expect.closeTo(Math.SQRT1_2), 0, expect.closeTo(Math.SQRT1_2)];
    expect(await normalsAtFold(fold(1, 1))).toEqual([mean, mean]);
    for (const groups of [
      [1, 2],
      ['off', 'off'],
      [0, 0],
    ])
      expect(await normalsAtFold(fold(...groups))).toEqual([
        [0, 0, 1],
        [1, 0, 0],
      ]);
  });

  test('count only on request', async () => expect((await read(fold(1, 1))).source.normals).toBeUndefined());
});
