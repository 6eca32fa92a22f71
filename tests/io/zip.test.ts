import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../src/io/loading/read-model.ts';
import { dot } from './image-files.ts';
import { failure, filesOf, read, streamOf } from './support.ts';
import { objectOf, packageOf, partOf, SQUARE_OBJ, zipOf } from './write-archives.ts';

const RED = dot(255, 0, 0, 255);
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
const withTexture = (reference) => ({
  'a.obj': `mtllib a.mtl\n${SQUARE_OBJ}`,
  'a.mtl': `newmtl skin\nmap_Kd ${reference}`,
});
const texelOf = ({ source }) => [...(source.materials?.[0].baseColorTexture?.image.data ?? [])];
const messageOf = (file, options = {}) =>
  read(file, options).then(
    () => 'it was read',
    ({ message }) => message,
  );

/** Puts other bytes in place of a text, wherever that stands. */
function withBytes(zip, text, bytes) {
  const patched = Buffer.from(zip);
  for (let at = patched.indexOf(text); at >= 0; at = patched.indexOf(text, at + 1)) patched.set(bytes, at);
  return patched;
}

describe('a model in an archive', () => {
  test('finds its texture outside the archive that it is in itself', async () => {
    const zip = zipOf({
      '__MACOSX/source/._a.obj': 'litter',
      '.hidden/b.glb': 'litter',
      'source/inner.zip': zipOf(withTexture('C:\\work\\Skin.PNG')),
      'textures/skin.png': RED,
    });
    const contents = await read(zip);
    expect(texelOf(contents)).toEqual([255, 0, 0, 255]);
    expect(contents.warnings).toEqual([expect.stringContaining('took "model/textures/skin.png"')]);
  });

  test.each([
    ['stored', () => zipOf({ 'a.obj': TRIANGLE }, { level: 0 })],
    ['gzipped within', () => zipOf({ 'a.obj.gz': gzipSync(TRIANGLE) })],
    ['gzipped without', () => gzipSync(zipOf({ 'a.obj': TRIANGLE }))],
    ['a stream', () => streamOf(zipOf({ 'a.obj': TRIANGLE }), [7])],
    ['alone, under any name', () => zipOf({ scan: TRIANGLE })],
    ['a 3MF', () => zipOf({ 'a.txt': '', 'b.3mf': packageOf(partOf(objectOf(1), '<item objectid="1"/>')) })],
  ])('may be %s', async (_, make) => expect((await read(make())).source.indices.length).toBe(3));

  test.each([
    ['UTF-8 without its flag', 'узор', 'd183d0b7d0bed180'],
    ['decomposed, as on macOS', 'grün', '677275cc886e'],
    ['code page 437', 'grün', '6772816e'],
    ['code page 866', 'узор', 'e3a7aee0'],
    ['Shift JIS, with a backslash in a letter', 'ソファ', '835c83748340'],
    ['GBK', '纹理', 'cec6c0ed'],
  ])('may have names in %s', async (_, name, hex) => {
    const bytes = Buffer.from(hex, 'hex');
    const stand = 'Q'.repeat(bytes.length);
    const contents = await read(
      withBytes(zipOf({ ...withTexture(`${name}.png`), [`${stand}.png`]: RED }), stand, bytes),
    );
    expect([texelOf(contents), contents.warnings]).toEqual([[255, 0, 0, 255], []]);
  });

  test.each(['../package.json', '/etc/hostname', 'http://127.0.0.1:9/a.png'])(
    'never reaches %s',
    async (reference) => {
      const { warnings } = await read(zipOf(withTexture(reference)), { allowExternal: true });
      expect(warnings).toEqual([expect.stringMatching(/: it is not in the archive$/)]);
    },
  );
});

describe('several models', () => {
  const zip = zipOf({
    'low/a.obj': TRIANGLE,
    'high/a.obj': SQUARE_OBJ,
    'a.off': 'OFF 3 1 0\n0 0 0\n5 0 0\n0 5 0\n3 0 1 2\n',
  });

  test('give the largest of the fullest format, and a way to the others', async () => {
    const { source, warnings } = await read(zip);
    expect(source.indices.length).toBe(6);
    expect(warnings[0]).toBe(
      `model: took "high/a.obj" of the archive's 3 models; entry chooses another: "low/a.obj", "a.off"`,
    );
  });

  test('are chosen from by the end of a path', async () => {
    expect((await read(zip, { entry: 'A.OFF' })).source.positions[3]).toBe(5);
    expect(await read(zip, { entry: 'low/a.obj' })).toMatchObject({
      warnings: [],
      source: { indices: { length: 3 } },
    });
    expect(await failure(zip, { entry: 'b.obj' })).toContain('has no "b.obj"; its models are "high/a.obj"');
  });

  test('in a folder are its meshes, without the archive that they came in', async () => {
    const { meshes, warnings } = await readModel(filesOf({ 'a.obj': TRIANGLE, 'a.zip': zip }));
    expect([meshes.length, warnings]).toEqual([1, [expect.stringContaining('passed over "a.zip"')]]);
    expect((await readModel(filesOf({ 'a.txt': 'licence', 'a.zip': zip }))).meshes[0].indices.length).toBe(6);
  });
});

describe('a bad archive', () => {
  test('says what it has instead of a model', async () => {
    expect(await failure(zipOf({ 'a.fbx': 'x', 'a.png': RED }))).toMatch(/has no OBJ.* model, only "a.fbx"$/);
  });

  test('is told from its checksum, its end and its lock', async () => {
    const zip = zipOf({ 'a.obj': TRIANGLE }, { level: 0 });
    expect(await messageOf(withBytes(zip, 'v 1', Buffer.from('v 7')))).toBe(
      'model/a.obj: the zip data is damaged or cut short',
    );
    expect(await failure(zip.subarray(0, -30))).toBe('model: the zip data is damaged or cut short');
    const locked = Buffer.from(zip);
    locked[6] = locked[locked.indexOf('PK\x01\x02') + 8] = 1;
    expect(await messageOf(locked)).toContain('locked with a password');
  });

  const padded = `${TRIANGLE}${'\n'.repeat(2 ** 25)}`;
  const bomb = zipOf({ 'a.obj': padded });

  test('is held to the limits, whatever its layers', async () => {
    for (const file of [bomb, zipOf({ 'a.zip': bomb }), zipOf({ 'a.obj.gz': gzipSync(padded) })])
      expect(await messageOf(file)).toContain('over 200 times what the file holds; set maxBytes');
    expect(await messageOf(bomb, { maxBytes: 1e6 })).toContain('larger than 1000000 bytes');
    expect(await messageOf(bomb, { maxBytes: 1e8 })).toBe('it was read');
  });

  test('is held to the sizes that it declares', async () => {
    const lying = withBytes(bomb, Buffer.from(Uint32Array.of(padded.length).buffer), [99, 0, 0, 0]);
    expect(await messageOf(lying)).toContain('damaged');
  });

  test('is not followed down for ever', async () => {
    const nested = (depth) => zipOf(depth === 1 ? { 'a.obj': TRIANGLE } : { 'a.zip': nested(depth - 1) });
    expect(await messageOf(nested(4))).toBe('it was read');
    expect(await messageOf(nested(5))).toContain('archives are nested more than 4 deep');
  });
});
