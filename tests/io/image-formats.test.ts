import { readdirSync, readFileSync } from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeImage } from '../../src/io/images/decode-image.ts';
import { readModel } from '../../src/io/loading/read-model.ts';
import { POSITIONS, readJson, UVS } from './gltf-triangle.ts';
import { dot, paint } from './image-files.ts';
import { filesOf } from './support.ts';
import { dataUri, gltfOf } from './write-formats.ts';

const FOLDER = new URL('../fixtures/images/', import.meta.url);
const fixture = (name) => new Uint8Array(readFileSync(new URL(name, FOLDER)));
const COLORS = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 0],
];

const PICTURES = {
  ramp: (hasAlpha) =>
    paint(40, 24, (x, y) => [6 * x, 10 * y, 255 - 3 * x - 2 * y, hasAlpha ? 255 - 4 * x : 255]),
  check: () => paint(13, 11, (x, y) => [...COLORS[(x * x + y) % 4], 255]),
  dots: () => paint(13, 11, (x, y) => [...Array(3).fill((x * x + y) % 4 === 0 ? 255 : 0), 255]),
  // Long enough for LZW to fill its table, and start again.
  noise: () =>
    paint(96, 64, (x, y) => {
      const i = 96 * y + x;
      return [(7 * i * i + Math.floor(i / 5)) % 251, (13 * i) % 256, Math.floor((i * i) / 3) % 256, 255];
    }),
};

const NAMES = readdirSync(FOLDER).filter((name) => name !== 'README.md');

test.each(NAMES)('%s has its pixels', async (name) => {
  const expected = PICTURES[/^[a-z]+/.exec(name)[0]](name.includes('alpha'));
  const { width, height, data } = await decodeImage({ name, bytes: fixture(name) });
  expect([width, height]).toEqual([expected.width, expected.height]);
  const errors = Array.from(data, (value, at) => Math.abs(value - expected.data[at]));
  if (name.includes('lossy'))
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(6);
  else expect(Math.max(...errors)).toBeLessThanOrEqual(/premultiplied|float/.test(name) ? 2 : 0);
});

test.each(NAMES)('%s, damaged, is decoded or refused in one line', async (name) => {
  const sound = fixture(name);
  for (let seed = 1; seed <= (name.includes('lossy') ? 12 : 60); seed++) {
    const bytes = sound.slice(0, seed % 5 === 0 ? (seed * 7919) % sound.length : undefined);
    // Headers lie at either end.
    bytes[(bytes.length + ((seed * 104729) % 400) - 200) % bytes.length] ^= 1 << (seed % 8);
    const refusalOf = (count) => (count > 2 ** 22 ? 'it is too large' : undefined);
    const outcome = await decodeImage({ name, bytes }, { refusalOf }).catch((error) => error);
    if (outcome instanceof Error)
      expect(outcome).toMatchObject({ kind: 'file', message: expect.stringMatching(/^.+$/) });
    else expect(outcome.data.length).toBe(4 * outcome.width * outcome.height);
  }
});

function pngOf(width, height, depthAndType, chunks) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, ...depthAndType, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const parts = [['IHDR', header], ...chunks, ['IEND', Buffer.alloc(0)]].flatMap(([type, data]) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return [word(data.length), body, word(crc32(body))];
  });
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...parts]);
}

const textured = (images, options = {}) =>
  readModel(
    filesOf({
      'a.obj': `mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n${images.map((_, i) => `usemtl m${i}\nf 1/1 2/1 3/1\n`).join('')}`,
      'a.mtl': images.map((_, i) => `newmtl m${i}\nmap_Kd ${i}.png\n`).join(''),
      ...Object.fromEntries(images.map((image, i) => [`${i}.png`, image])),
    }),
    options,
  );

describe('a small image that holds or claims too much', () => {
  test('is unpacked only as far as its pixels reach', async () => {
    // What follows the zeros is no Deflate at all, so going on to there would fail.
    const zeros = deflateSync(Buffer.alloc(2 ** 26), { finishFlush: 2 });
    const endless = Buffer.concat([zeros, Buffer.alloc(64, 0xff)]);
    const png = pngOf(
      4,
      4,
      [8, 6],
      [
        ['iCCP', Buffer.concat([Buffer.from('a\0\0'), endless])],
        ['IDAT', endless],
      ],
    );
    const { meshes, warnings } = await textured([png]);
    expect(meshes[0].materials[0].baseColorTexture.image).toEqual(paint(4, 4, () => [0, 0, 0, 0]));
    expect(warnings).toEqual(['0.png: ignored data beyond the 4x4 pixels of the PNG image']);
  });

  test('is refused by its header', async () => {
    const { warnings } = await textured([
      pngOf(16384, 16384, [1, 0], [['IDAT', deflateSync(Buffer.alloc(9))]]),
    ]);
    expect(warnings).toEqual([
      '0.png: the images unpack to 1073741824 bytes in all, over 200 times what the file holds; set maxBytes to read it anyway',
    ]);
  });
});

describe('KTX2 in a glTF', () => {
  const imageOf = async (texture) => {
    const { source, warnings } = await readJson(
      gltfOf([POSITIONS, UVS], {
        meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material: 0 }] }],
        extensionsUsed: ['KHR_texture_basisu'],
        extensionsRequired: texture.source === undefined ? ['KHR_texture_basisu'] : [],
        materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
        textures: [{ ...texture, extensions: { KHR_texture_basisu: { source: 0 } } }],
        images: [fixture('ramp-alpha-lossy-etc1s.ktx2'), dot(1, 2, 3, 255)].map((bytes) => ({
          uri: dataUri(bytes),
        })),
      }),
    );
    expect(warnings).toEqual([]);
    return source.materials[0].baseColorTexture.image;
  };

  test('is the texture', async () => expect(await imageOf({})).toMatchObject({ width: 40, height: 24 }));
  test('yields to a fallback', async () => expect(await imageOf({ source: 1 })).toMatchObject({ width: 1 }));

  test('may hold plain bytes', async () => {
    const file = Buffer.alloc(104 + 6);
    file.write('\xabKTX 20\xbb\r\n\x1a\n', 'latin1');
    for (const [at, value] of [
      [12, 29],
      [20, 2],
      [24, 1],
      [80, 104],
      [88, 6],
      [96, 6],
    ])
      file.writeUInt32LE(value, at);
    file.set([1, 2, 3, 4, 5, 6], 104);
    expect([...(await decodeImage({ name: 'a', bytes: file })).data]).toEqual([1, 2, 3, 255, 4, 5, 6, 255]);
  });
});
