import { encode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { decodeImage } from '../../src/io/images/decode-image.ts';
import { paint, toJpeg, toPng, toWebp } from './image-files.ts';

const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
const QUARTERS = [RED, GREEN, BLUE, WHITE].flat();
const RAMP = paint(24, 16, (x, y) => [100 + 3 * x, 60 + 4 * y, 200, 255]);

const decode = (bytes) => decodeImage({ name: 'image', bytes });
const pixelsOf = async (bytes) => Array.from((await decode(bytes)).data);

function bmp(bits, height, rows, palette = []) {
  const header = Buffer.alloc(54);
  header.write('BM');
  for (const [at, value] of [
    [10, 54 + palette.length],
    [14, 40],
    [18, 2],
    [22, height],
    [28, bits],
  ])
    header.writeInt32LE(value, at);
  return Buffer.concat([header, Buffer.from(palette), Buffer.from(rows)]);
}

const tga = (type, bits, layout, body, palette = [0, 0, 0, 0, 0]) =>
  Uint8Array.of(0, Number(type === 1), type, ...palette, 0, 0, 0, 0, 2, 0, 2, 0, bits, layout, ...body);

describe('decoding', () => {
  test.each([
    ['PNG', toPng],
    ['WebP', toWebp],
  ])('%s keeps the colour of transparent pixels', async (_, write) => {
    const image = paint(5, 3, (x, y) => [50 * x, 100 * y, 7, 3 * x]);
    const { width, height, data } = await decode(await write(image));
    expect([width, height, ...data]).toEqual([5, 3, ...image.data]);
  });

  test.each([
    ['baseline JPEG', () => toJpeg(RAMP, { baseline: true, progressive: false })],
    ['progressive JPEG', () => toJpeg(RAMP, { progressive: true })],
    ['lossy WebP', () => toWebp(RAMP, { quality: 100 })],
  ])('%s comes within a few levels', async (_, write) => {
    const { width, height, data } = await decode(await write());
    expect([width, height]).toEqual([24, 16]);
    expect(Math.max(...Array.from(data, (value, at) => Math.abs(value - RAMP.data[at])))).toBeLessThan(8);
  });

  test.each([
    ['RGB', { channels: 3, data: Uint8Array.of(1, 2, 3, 4, 5, 6) }, [1, 2, 3, 255, 4, 5, 6, 255]],
    ['grey and alpha', { channels: 2, data: Uint8Array.of(9, 8, 7, 6) }, [9, 9, 9, 8, 7, 7, 7, 6]],
    [
      '16 bits',
      { channels: 1, depth: 16, data: Uint16Array.of(0x1212, 0xffff) },
      [18, 18, 18, 255, ...WHITE],
    ],
    ['one bit', { channels: 1, depth: 1, data: Uint8Array.of(0x40) }, [0, 0, 0, 255, ...WHITE]],
    [
      'a palette',
      { channels: 1, depth: 4, data: Uint8Array.of(0x10), palette: [[1, 2, 3, 4], RED] },
      [...RED, 1, 2, 3, 4],
    ],
  ])('a PNG with %s becomes RGBA', async (_, image, expected) => {
    expect(await pixelsOf(encode({ width: 2, height: 1, ...image }))).toEqual(expected);
  });

  test.each([
    ['a bottom-up BMP', bmp(24, 2, [255, 0, 0, 255, 255, 255, 0, 0, 0, 0, 255, 0, 255, 0, 0, 0])],
    [
      'a top-down BMP with padding for alpha',
      bmp(32, -2, [0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0]),
    ],
    [
      'a BMP with a palette',
      bmp(4, 2, [0x23, 0, 0, 0, 0x01, 0, 0, 0], [0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0]),
    ],
    ['a bottom-up TGA', tga(2, 24, 0, [255, 0, 0, 255, 255, 255, 0, 0, 255, 0, 255, 0])],
    ['a packed 16-bit TGA', tga(10, 16, 0x20, [0x80, 0, 0x7c, 2, 0xe0, 3, 31, 0, 255, 127])],
    [
      'a TGA with a palette',
      tga(1, 8, 0x30, [0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 1, 0, 3, 2], [0, 0, 4, 0, 24]),
    ],
  ])('%s has its top left first', async (_, bytes) => {
    expect(await pixelsOf(bytes)).toEqual(QUARTERS);
  });

  test('a run in a TGA goes on across rows', async () => {
    expect(await pixelsOf(tga(10, 32, 0, [0x83, 1, 2, 3, 4]))).toEqual(Array(4).fill([3, 2, 1, 4]).flat());
  });
});

describe('a bad image', () => {
  test.each([
    ['PNG', toPng],
    ['JPEG', toJpeg],
    ['WebP', toWebp],
  ])('that is a cut %s is named, and harms no later one', async (format, write) => {
    const bytes = await write(RAMP);
    await expect(decode(bytes.subarray(0, 40))).rejects.toThrow(
      `image: the ${format} image is damaged or cut short`,
    );
    expect((await decode(bytes)).width).toBe(24);
  });

  test('with a huge size is refused by its header', async () => {
    const bytes = Buffer.from(toPng(RAMP));
    bytes.writeUInt32BE(2 ** 31, 16);
    await expect(decode(bytes)).rejects.toThrow('has 2147483648x16 pixels');
  });

  test.each(['', '<!doctype html><title>Not found</title>'])('that holds %j is no image', async (text) => {
    await expect(decode(Buffer.from(text))).rejects.toThrow('this is not a PNG, JPEG');
  });
});
