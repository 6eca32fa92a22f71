import { expect, test } from 'vitest';
import { pack, unpack } from '../../src/cli/page/parcel.ts';

test('arrays of any length and offset, infinities and text come through unchanged', async () => {
  const value = {
    name: 'drache 🐉',
    odd: Uint8ClampedArray.of(1, 2, 3),
    nested: [{ doubles: Float64Array.of(9, 0.1, -Infinity).subarray(1), none: new Uint32Array() }, null],
    ids: Int32Array.of(-1, 2 ** 31 - 1, 0),
    bounds: [Infinity, -Infinity, Number.NaN, 1e-300],
  };
  expect(unpack(await new Blob(pack(value)).arrayBuffer())).toStrictEqual(value);
});

test('what occurs twice is sent once, and arrives as one', async () => {
  const image = { width: 1000, height: 1, data: new Uint8Array(4000) };
  const parcel = await new Blob(pack({ first: [{ image }], second: image, data: image.data })).arrayBuffer();
  const { first, second, data } = unpack(parcel);
  expect(parcel.byteLength).toBeLessThan(5000);
  expect(second).toStrictEqual(image);
  expect(first[0].image).toBe(second);
  expect(data).toBe(second.data);
});
