import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failure, measure, read, streamOf, toBytes } from './support.ts';

const TRIANGLE = 'v 0 0 0\nv 2 0 0\nv 2 3 0\nf 1 2 3\n';

/** A stream that repeats `filler` for ever after `opening`, and notes whether it was cancelled. */
function endless(opening, filler) {
  const chunk = toBytes(filler.repeat(2 ** 16));
  const state = { isCancelled: false };
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(toBytes(opening)),
    pull: (controller) => controller.enqueue(chunk),
    cancel: () => void Object.assign(state, { isCancelled: true }),
  });
  return { stream, state };
}

describe('telling formats apart', () => {
  test('goes by content, whatever the name', async () => {
    expect(measure((await read(TRIANGLE, { name: 'model.ply.gz' })).source).area).toBe(3);
  });

  test.each([
    ['the file is empty', ''],
    ['the file is empty', '\ufeff \r\n'],
    ['the file is empty', gzipSync('')],
    ['the file has no faces', '# nothing was selected\n'],
    ['a web page', '\n<!DOCTYPE html><pre>\nv 0 0 0\n</pre>'],
    ['an XML file', '<?xml version="1.0"?><Error>AccessDenied</Error>'],
    ['a JSON file, but not glTF', '{ "error": "not found" }'],
    ['an MTL material library', '# materials\nnewmtl steel\n'],
    ['a Git LFS pointer', 'version https://git-lfs.github.com/spec/v1\n'],
    ['a RAR archive', 'Rar!\x1a\x07'],
    [
      'not an OBJ, STL, PLY, OFF, glTF, 3MF, STEP or IGES model: it begins "404: Not Found"',
      '404: Not Found',
    ],
  ])('says "%s"', async (message, file) => {
    expect(await failure(file)).toContain(message);
  });

  test('quotes little of a file, and nothing that could steer a terminal', async () => {
    expect(await failure(`v \x1b[2J\u202e${'x'.repeat(999)} 0 0\n`)).toBe(
      `model, line 1: "?[2J?${'x'.repeat(35)}..." is not a number`,
    );
  });
});

describe('gzip', () => {
  const packed = gzipSync(TRIANGLE);
  const bomb = gzipSync(`${TRIANGLE}${`#${' '.repeat(10_238)}\n`.repeat(3000)}`);

  test('that is cut short anywhere is refused', async () => {
    for (let length = 2; length < packed.length; length++) {
      expect(await failure(packed.subarray(0, length))).toContain('the gzip data is damaged or cut short');
    }
  });

  test('with a wrong checksum is refused', async () => {
    const damaged = Uint8Array.from(packed);
    damaged[damaged.length - 6] ^= 1;
    expect(await failure(damaged)).toContain('the gzip data is damaged');
  });

  test('that expands as no model does is refused, unless maxBytes allows it', async () => {
    expect(await failure(bomb)).toContain('over 200 times what the file holds; set maxBytes');
    expect(measure((await read(bomb, { maxBytes: 2 ** 25 })).source).area).toBe(3);
  });

  test('counts against maxBytes once unpacked', async () => {
    expect(await failure(bomb, { maxBytes: 2 ** 20 })).toContain('larger than 1048576 bytes');
  });
});

describe('limits', () => {
  test('maxBytes admits a file of exactly that size', async () => {
    expect(measure((await read(streamOf(TRIANGLE, [5]), { maxBytes: TRIANGLE.length })).source).area).toBe(3);
    expect(await failure(TRIANGLE, { maxBytes: TRIANGLE.length - 1 })).toContain('raise maxBytes');
  });

  test.each([0, NaN])('a maxBytes of %f is a bad argument', async (maxBytes) => {
    await expect(read(TRIANGLE, { maxBytes })).rejects.toMatchObject({ kind: 'argument' });
  });

  test.each([
    ['line', `${TRIANGLE}v `, '1', 'line 5: the line is longer than'],
    ['continuation', `${TRIANGLE}f `, '1 \\\n', 'line 5: the line is longer than'],
    ['header', 'ply\n', 'comment\n', 'the header is too long'],
  ])('an endless %s is refused, and its stream cancelled', async (_, opening, filler, message) => {
    const { stream, state } = endless(opening, filler);
    expect(await failure(stream)).toContain(message);
    expect(state.isCancelled).toBe(true);
  });
});

test.each([
  ['plain', toBytes(TRIANGLE)],
  ['gzipped', gzipSync(TRIANGLE).subarray(0, 20)],
])('a %s stream that fails gives its own reason', async (_, opening) => {
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(opening),
    pull: (controller) => controller.error(new Error('connection reset')),
  });
  expect(await failure(stream)).toBe('model: reading failed: connection reset');
});
