// Files whose checksums are right and whose content is not. Here every checksum of a page is 0, so any byte of
// one can be changed.

import { deflateSync, inflateSync } from 'node:zlib';
import { beforeAll, expect, test, vi } from 'vitest';
import { loadExact, loadModel, ZminError } from 'zmin';
import { HEADER_BYTES, readHeader, writeHeader } from '../../src/io/baked/format.ts';
import { sampleGltf } from '../bake/sample.ts';
import { allPagesOf, baked, meshesOf } from '../bake/support.ts';
import { Random } from '../reference/random.ts';

vi.mock('../../src/io/baked/format.ts', async (original) => ({ ...(await original()), checksumOf: () => 0 }));

/** More can be asked for, to search further. */
const TRIALS = Number(process.env.ZMIN_FUZZ_TRIALS ?? 120);

let file: Uint8Array;
let starts: number[];

beforeAll(async () => {
  file = await baked(sampleGltf(), { precision: 0.01 });
  const [dome, , marks] = meshesOf(await loadModel(file));
  const owners = [
    dome.geometry.pages,
    marks.geometry.pages,
    dome.geometry.materials[0].textures.baseColorTexture.image,
  ];
  starts = (await Promise.all(owners.map(allPagesOf))).flat().map(({ start }) => start);
});

/** What the shaders take for granted. */
function faultIn({ clusters }, { attributes, materials }) {
  const width = (attributes & 1) + (attributes & 2) + (attributes & 4) / 2;
  for (let c = 0; c < clusters.count; c++) {
    const [words, descriptor] = [clusters.wordsOf(c), clusters.descriptorOf(c)];
    const [triangles, vertices, normals] = [
      descriptor & 0xff,
      (descriptor >> 8) & 0xff,
      (descriptor >> 16) & 1,
    ];
    if (triangles > 128 || vertices > 128 || words.length !== triangles + (3 + normals + width) * vertices)
      return 'size';
    if (
      words
        .subarray(0, triangles)
        .some((word) => [0, 8, 16].some((shift) => ((word >> shift) & 0xff) >= vertices))
    )
      return 'corner';
    const rows = words.subarray(words.length - width * vertices);
    if (attributes & 1 && rows.some((word, i) => i % width === 0 && (word & 0xffffff) >= materials.length))
      return 'material';
  }
}

/** Resolves to the message of the error, or to nothing if all of it could be read and is sound. */
async function outcomeOf(bytes) {
  try {
    const model = await loadModel(bytes, { name: 'model' });
    for (const { geometry } of new Set(meshesOf(model))) {
      for (const { content } of await allPagesOf(geometry.pages))
        expect(faultIn(content, geometry)).toBeUndefined();
      for (const { textures } of geometry.materials)
        for (const { image } of Object.values(textures)) await allPagesOf(image);
    }
    await loadExact(model);
  } catch (error) {
    if (!(error instanceof ZminError)) throw error;
    expect(error.message).toMatch(/^model[,:] \P{Cc}{1,200}$/u);
    return error.message;
  }
}

function withManifest(change, header = {}) {
  const given = readHeader(file);
  const manifest = JSON.parse(inflateSync(file.subarray(HEADER_BYTES, HEADER_BYTES + given.manifestBytes)));
  const text = Buffer.from(change(manifest) ?? JSON.stringify(manifest));
  const packed = deflateSync(text);
  const start = writeHeader({
    ...given,
    manifestBytes: packed.length,
    manifestTextBytes: text.length,
    ...header,
  });
  return Buffer.concat([start, packed, file.subarray(HEADER_BYTES + given.manifestBytes)]);
}

test('the file itself is sound', async () => {
  expect(await outcomeOf(withManifest(() => {}))).toBeUndefined();
});

test('changed pages are refused, or give clusters that stay within themselves', async () => {
  const random = new Random(1);
  const pick = (limit) => Math.floor(random.between(0, limit));
  const causes = new Set();
  for (let trial = 0; trial < TRIALS; trial++) {
    const bytes = file.slice();
    // Links and counts are at the start of a page.
    const at = starts[pick(starts.length)] + pick([12, 60, 400, 4000][trial % 4]);
    for (let i = pick(3); i >= 0; i--) bytes[at + i] = [pick(256), 0, 255, bytes[at + i] + 1][pick(4)];
    causes.add((await outcomeOf(bytes))?.replace(/^.*: /, ''));
  }
  expect(causes.size).toBeGreaterThan(6);
}, 600_000);

test('any value of the manifest may be changed to any other', async () => {
  const random = new Random(2);
  const pick = (items) => items[Math.floor(random.between(0, items.length))];
  const values = [null, -1, 0, 1, 2, 7, 0.5, 1e-320, 1e300, 2 ** 31, '', 'AAAA', [], {}, [0, 0], true];
  const placesIn = (holder) =>
    Object.entries(holder).flatMap(([key, value]) => [
      [holder, key],
      ...(typeof value === 'object' && !(value.length > 3) ? placesIn(value) : []),
    ]);
  let refusals = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const bytes = withManifest((manifest) => {
      const [holder, key] = pick(placesIn({ ...manifest, parts: manifest.parts[1] }).slice(1));
      holder[key] = pick(values);
    });
    if (await outcomeOf(bytes)) refusals++;
  }
  expect(refusals).toBeGreaterThan(TRIALS / 3);
}, 600_000);

test.each([
  ['text that is no JSON', () => '{', {}, 'it is not JSON'],
  [
    'a part that has no parent',
    ({ parts }) => void Object.assign(parts[1], { depth: 5 }),
    {},
    'parts: these do not make one tree',
  ],
  [
    'a mesh that is not there',
    ({ parts }) => void Object.assign(parts[1], { mesh: 9 }),
    {},
    'this names meshes[9], but the file has 2',
  ],
  [
    'textures without coordinates',
    ({ meshes }) => void Object.assign(meshes[0], { attributes: 5 }),
    {},
    'do not suit its materials',
  ],
  ['a camera that has no inverse', ({ cameras }) => void cameras[0].transform.fill(0), {}, 'cameras[0]'],
  [
    'a camera that sees nothing',
    ({ cameras }) => void Object.assign(cameras[0], { extent: 0 }),
    {},
    'cameras[0]',
  ],
  [
    'millions of pages of images',
    ({ images }) => void images.push(...Array(99).fill({ ...images[0], width: 32767, height: 32767 })),
    {},
    'pages',
  ],
  [
    'a manifest of gigabytes',
    () => {},
    { manifestTextBytes: 2 ** 32 - 1 },
    'over 200 times what the file holds',
  ],
  ['a manifest that is longer than it says', () => {}, { manifestTextBytes: 100 }, 'it cannot be unpacked'],
  ['a base of terabytes', () => {}, { sectionBytes: { base: 2 ** 42, detail: 0, numbers: 0 } }, 'cut short'],
])('%s is refused', async (_, change, header, cause) => {
  expect(await outcomeOf(withManifest(change, header))).toContain(cause);
});
