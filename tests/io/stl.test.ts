import { describe, expect, test } from 'vitest';
import { atCorners, failure, measure, read } from './support.ts';
import { writeAsciiStl, writeBinaryStl } from './write-formats.ts';

const RECTANGLE = [
  [
    [0, 0, 0],
    [2, 0, 0],
    [2, 3, 0],
  ],
  [
    [0, 0, 0],
    [2, 3, 0],
    [0, 3, 0],
  ],
];
const TEXT = writeAsciiStl(RECTANGLE);

async function expectRectangle(file, ...causes) {
  const { source, warnings } = await read(file);
  expect(atCorners(source.positions, source.indices)).toEqual(RECTANGLE.flat());
  expect(warnings).toEqual(causes.map((cause) => expect.stringContaining(cause)));
}

describe('ASCII STL', () => {
  test.each([
    ['upper case', TEXT.toUpperCase()],
    ['no line ends', TEXT.replaceAll('\n', ' ')],
    ['a word on each line', TEXT.replaceAll(' part', '').replaceAll(' ', '\r')],
    ['no name', TEXT.replaceAll(' part', '')],
    ['a name made of keywords', TEXT.replaceAll('part', 'vertex facet #1 C:\\')],
    ['a name against its keyword', TEXT.replaceAll('solid ', 'solid')],
    ['normals that are no numbers', TEXT.replaceAll('normal 0 0 1', 'normal -1.#IND00 ? nan(ind)')],
    ['no normals', TEXT.replaceAll(' normal 0 0 1', '')],
    ['"end" apart', TEXT.replaceAll('end', 'end ')],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ])('may have %s', (_, file) => expectRectangle(file));

  test('may lack its end, with a warning', () =>
    expectRectangle(TEXT.replace(/endsolid.*/, ''), 'no "endsolid"'));

  test('has a part for each solid, even where names repeat', async () => {
    const { root, meshes } = await read(TEXT + writeAsciiStl([]) + writeAsciiStl(RECTANGLE.slice(1)));
    expect(root.children.map(({ name, mesh }) => [name, measure(meshes[mesh]).area])).toEqual([
      ['part', 6],
      ['part (3)', 3],
    ]);
  });

  test('is never cut without an error or a warning', async () => {
    for (let length = 5; length < TEXT.indexOf('endsolid') + 'endsolid'.length; length++) {
      const outcome = await read(TEXT.slice(0, length)).then(({ warnings }) => warnings.join(), String);
      expect(outcome, TEXT.slice(0, length)).toMatch(/cut short|no faces/);
    }
  });

  test.each([
    ['vertex 2 0 0', 'vertex 2 0', 'line 6: "vertex" is not a number'],
    ['vertex 2 0 0', 'vertex 2 0 0 7', 'line 5: "7" is not a keyword'],
    ['vertex 2 0 0', 'vertx 2 0 0', 'line 5: "vertx" is not a keyword'],
  ])('is refused when %j becomes %j', async (before, after, message) => {
    expect(await failure(TEXT.replace(before, after))).toContain(message);
  });
});

describe('binary STL', () => {
  test.each(['', 'solid part facet normal', 'ply ', 'OFF\n', '{"asset"', '<html>', 'v 1 2 3', '\ufeffsolid'])(
    'may have the header %j',
    (header) => expectRectangle(writeBinaryStl(RECTANGLE, { header })),
  );

  test.each([0, 1])('may count %i of its two triangles', (count) =>
    expectRectangle(
      writeBinaryStl(RECTANGLE, { header: 'solid', count }),
      `count is ${count}, but the file holds 2`,
    ),
  );

  test.each([0, 2])('with a count of %i may be padded with zeros', async (count) => {
    const file = Buffer.concat([writeBinaryStl(RECTANGLE, { count }), Buffer.alloc(328)]);
    await expectRectangle(file, ...(count === 0 ? ['count is 0'] : []));
  });

  test('may end in text as long as a facet', () =>
    expectRectangle(
      Buffer.concat([writeBinaryStl(RECTANGLE), Buffer.alloc(50, 'endsolid ')]),
      'byte 184: ignored data',
    ));

  test('with a count that it cannot hold is refused', async () => {
    expect(await failure(writeBinaryStl(RECTANGLE, { count: 2 ** 32 - 1 }))).toContain(
      'byte 184: the file is cut short: it ends after 2 of the 4294967295 triangles',
    );
  });

  test.each(['', 'solid part'])(
    'with the header %j is refused when cut anywhere after it',
    async (header) => {
      const file = writeBinaryStl(RECTANGLE, { header });
      for (let length = 84; length < file.length; length++)
        expect(await failure(file.subarray(0, length))).toContain('cut short');
    },
  );

  test.each([
    [
      'VisCAM',
      '',
      [0xfc00, 0],
      [
        [1, 0, 0, 1],
        [1, 1, 1, 1],
      ],
    ],
    [
      'Materialise',
      'COLOR=\0\0\0\0',
      [0x7c00, 0x8000],
      [
        [0, 0, 1, 1],
        [0, 0, 0, 1],
      ],
    ],
  ])('has the colours of %s', async (_, header, words, colors) => {
    const { source } = await read(writeBinaryStl(RECTANGLE, { header, words }));
    expect(atCorners(source.colors, source.indices, 4)).toEqual(
      colors.flatMap((color) => [color, color, color]),
    );
  });
});
