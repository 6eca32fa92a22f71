import { expect, test } from 'vitest';
import { loadEnvironment } from 'zmin';
import { toExr, toHdr } from './environment-files.ts';

const ROWS = [0, 1, 2].map((y) =>
  Array.from({ length: 10 }, (_, x) => [1, 0.5, 0.125].map((share) => share * x * 2 ** (6 * y - 8))),
);

test.each([
  ['a flat .hdr', toHdr(ROWS)],
  ['a .hdr with runs', toHdr(ROWS, { hasRuns: true })],
  ['a .hdr from the bottom', toHdr(ROWS.toReversed(), { size: '+Y 3 +X 10' })],
  [
    'a .hdr that has been brightened',
    toHdr(
      ROWS.map((row) => row.map((color) => color.map((value) => 4 * value))),
      { header: '# made by \xe9\nEXPOSURE=8\nEXPOSURE=0.5\n' },
    ),
  ],
  ['an .exr', toExr(ROWS)],
])('%s gives its radiance, by rows from the top', async (_, bytes) => {
  expect(await loadEnvironment(bytes)).toEqual({
    width: 10,
    height: 3,
    data: new Float32Array(ROWS.flat(2)),
  });
});

test.each([
  ['nothing', Buffer.of(), 'must be a Radiance .hdr or an OpenEXR .exr'],
  ['a page', Buffer.from('<!doctype html>'), 'must be a Radiance .hdr or an OpenEXR .exr'],
  ['a cut .hdr', toHdr(ROWS, { hasRuns: true }).subarray(0, -3), 'cut short'],
  ['a .hdr by columns', toHdr(ROWS, { size: '+X 10 -Y 3' }), 'is not stored by rows'],
  ['a huge .hdr', toHdr(ROWS, { size: '-Y 99999 +X 99999' }), 'the limit is 16384x8192'],
  ['a .hdr that only says it is large', toHdr(ROWS, { size: '-Y 8192 +X 16384' }), 'cut short'],
  ['a cut .exr', toExr(ROWS).subarray(0, -3), 'cut short'],
  ['a huge .exr', toExr(ROWS, [99999, 99999]), 'the limit is 16384x8192'],
])('%s is refused by name', async (_, bytes, cause) => {
  const failure = await loadEnvironment(bytes, { name: 'sky' }).catch((error) => error);
  expect(failure).toMatchObject({ kind: 'file', message: expect.stringMatching(/^sky: /) });
  expect(failure.message).toContain(cause);
});
