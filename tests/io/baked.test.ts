// Opening baked files: old ones, damaged ones, and ones on hosts that misbehave.

import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadExact, loadModel, readModel, Scene } from 'zmin';
import { drawSvg } from 'zmin/drawing';
import { ImagePages } from '../../src/mesh/image-pages.ts';
import { SAMPLE } from '../bake/sample.ts';
import {
  allPagesOf,
  baked,
  gate,
  hostOf,
  loadWhole,
  meshesOf,
  plyOf,
  primitivesOf,
} from '../bake/support.ts';
import { folderWith } from '../cli/support.ts';
import { lookAt, perspective } from '../reference/matrices.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere } from '../reference/shapes.ts';
import { expectFileError, filesOf, streamOf } from './support.ts';

const QUICK = { name: 'model', firstRetryMilliseconds: 2 };
const BALL = icosphere({ subdivisions: 6, bumpiness: 0.01 });
const TRIANGLES = BALL.indices.length / 3;
let file: Uint8Array;

beforeAll(async () => {
  file = await baked(plyOf(BALL), { leafPrimitives: 20_000 });
});

const countOf = ({ mesh }) => mesh.geometry.exact.table.sourceTriangles.length;

async function failureOf(work) {
  const error = await work.catch((thrown) => thrown);
  expectFileError(error);
  return error.message;
}

describe('the sample of version 1', () => {
  const bytes = readFileSync('tests/fixtures/baked/version-1.zmin');
  const triples = (values) =>
    Array.from({ length: values.length / 3 }, (_, i) => values.slice(3 * i, 3 * i + 3));
  const expectNear = (found, wanted, tolerance) =>
    expect(
      Math.max(...found.flat().map((value, i) => Math.abs(value - wanted.flat()[i]))),
    ).toBeLessThanOrEqual(tolerance);

  test('has its parts, materials and camera', async () => {
    expect(bytes.readUInt32LE(8)).toBe(1);
    const { root, cameras } = await loadModel(bytes);
    const [dome, twin, marks] = root.children;
    expect([dome.name, twin.name, marks.name]).toEqual(['dome', 'twin', 'marks']);
    expect(twin.mesh).toBe(dome.mesh);
    expect([...twin.transform]).toEqual([2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 1.5, 0, 0, 1]);
    expect(dome.mesh.geometry.materials).toMatchObject([
      { metallic: 0, textures: { baseColorTexture: { isSrgb: true, image: { width: 200, height: 150 } } } },
      { baseColor: [0.9, 0.6, 0.2, 1], metallic: 1, roughness: 0.4 },
    ]);
    expect(cameras.map(({ name, view }) => [name, ...view.slice(12, 15)])).toEqual([
      ['front', -1.75, -1, -4],
    ]);
  });

  test('has every triangle, line and point under its number, with its attributes', async () => {
    const [dome, , marks] = meshesOf(await loadWhole(bytes)).map(primitivesOf);
    const [positions, colors] = [triples(SAMPLE.positions), triples(SAMPLE.colors)];
    expect([dome.size, marks.size]).toEqual([8192, 500]);
    triples(SAMPLE.indices).forEach((vertices, number) => {
      const { corners, attributes } = dome.get(number);
      expectNear(
        corners,
        vertices.map((vertex) => positions[vertex]),
        // Half a step, and the rounding of a float before that.
        2 ** -17 + 2 ** -24,
      );
      const [material, u, v, redAndGreen, blueAndAlpha] = attributes[0];
      expect(material & 0xff).toBe(Number(number >= 4096));
      expect([...new Float32Array(Uint32Array.of(u, v).buffer)]).toEqual(
        SAMPLE.uvs.slice(2 * vertices[0], 2 * vertices[0] + 2),
      );
      expectNear(
        [redAndGreen & 0xffff, redAndGreen >>> 16, blueAndAlpha & 0xffff],
        colors[vertices[0]].map((value) => 0xffff * value),
        0.5,
      );
    });
    const [ends, points] = [triples(SAMPLE.lines), triples(SAMPLE.points)];
    for (let i = 0; i < 200; i++)
      expectNear(marks.get(i).corners.slice(0, 2), ends.slice(2 * i, 2 * i + 2), 2 ** -16);
    for (let i = 0; i < 300; i++) expectNear([marks.get(200 + i).corners[0]], [points[i]], 2 ** -16);
  });

  test('has normals that stand on its surface, and coarser levels', async () => {
    const [mesh] = meshesOf(await loadWhole(bytes));
    for (const { normals } of primitivesOf(mesh).values()) {
      const [u, v] = [normals[0] & 0xffff, normals[0] >>> 16].map((half) => half / 32767.5 - 1);
      expect(Math.abs(u) + Math.abs(v)).toBeLessThan(0.55);
    }
    const pages = await allPagesOf(mesh.geometry.pages);
    expect(Math.max(...pages.map(({ depth }) => depth))).toBeGreaterThan(5);
    expect(pages.length).toBeGreaterThan(mesh.geometry.pages.base.length);
  });

  test('has every texel of its image', async () => {
    const { image } = meshesOf(await loadModel(bytes))[0].geometry.materials[0].textures.baseColorTexture;
    const pages = await allPagesOf(image);
    expect(pages.length).toBe(4 + 7);
    const given = new Uint32Array(SAMPLE.image.data.buffer);
    const found = given.map((_, texel) => {
      const [x, y] = [texel % 200, Math.floor(texel / 200)];
      const { texels } = pages.find(
        ({ number }) => number === Math.floor(x / 124) + 2 * Math.floor(y / 124),
      ).content;
      const tile = Math.floor((y % 124) / 31) * (x < 124 ? 4 : 3) + Math.floor((x % 124) / 31);
      return texels[1024 * tile + 32 * (y % 31) + (x % 31)];
    });
    expect(Buffer.compare(Buffer.from(found.buffer), SAMPLE.image.data)).toBe(0);
  });
});

test.each([
  [1, 1],
  [124, 125],
  [249, 3],
  [497, 1000],
  [32767, 2],
])('each page of an image of %ix%i has one link', (width, height) => {
  const pages = new ImagePages({ width, height });
  const linked = Array.from({ length: pages.count }, (_, page) => pages.finerThan(page)).flat();
  expect(linked.sort((a, b) => a - b)).toEqual(Array.from({ length: pages.count - 1 }, (_, page) => page));
});

describe('it opens', () => {
  test.each([
    ['as bytes', () => file],
    ['as a Blob', () => new Blob([file])],
    ['as a stream', () => streamOf(file, [70_000])],
    ['gzipped', () => gzipSync(file)],
    ['among dropped files', () => filesOf({ 'notes.txt': 'hello', 'ball.zmin': file })],
    ['as a path', () => join(folderWith({ 'ball.zmin': file }), 'ball.zmin')],
    ['under any name', () => join(folderWith({ 'ball.ply': file }), 'ball.ply')],
  ])('%s', async (_, inputOf) => {
    const { mesh } = await loadModel(inputOf());
    expect(mesh).toMatchObject({ isStreamed: true, hasLevels: true, triangleCount: TRIANGLES });
  });

  test('beside a model that is not baked', async () => {
    const { root } = await loadModel(filesOf({ 'a.zmin': file, 'b.ply': plyOf(box()) }));
    expect(root.children.map(({ mesh }) => [mesh.isStreamed, mesh.triangleCount])).toEqual([
      [true, TRIANGLES],
      [false, 12],
    ]);
  });

  test('and a model of another format that has its extension does too', async () => {
    expect((await loadModel(join(folderWith({ 'a.zmin': plyOf(box()) }), 'a.zmin'))).mesh.triangleCount).toBe(
      12,
    );
  });

  test('in one request of 64 KiB, and fetches neighbours together', async () => {
    const host = await hostOf(file);
    const model = await loadModel(`${host.url}?signed=1`);
    expect(host.requests).toEqual([{ start: 0, end: 65536 }]);
    await loadExact(model);
    const pages = await allPagesOf(model.mesh.geometry.pages);
    expect(countOf(model)).toBe(TRIANGLES);
    expect(pages.length).toBeGreaterThan(50);
    const detailEnd = Math.max(...pages.map(({ end }) => end));
    const second = await hostOf(file);
    await loadWhole(second.url);
    expect(second.requests.filter(({ start }) => start < detailEnd).length).toBeLessThan(pages.length / 2);
  });
});

test('the most urgent page is asked for first, and one that nobody holds any more is not asked for', async () => {
  const { passed, open } = gate();
  const host = await hostOf(file);
  const { pages: mesh } = (await loadModel(host.url)).mesh.geometry;
  const apart = (await allPagesOf(mesh))
    .filter(({ start }) => start > 65536)
    .sort((a, b) => a.start - b.start)
    .filter((_, i) => i % 3 === 0)
    .slice(0, 10);
  host.intercept = () => passed;
  host.requests.length = 0;
  const arrivals = apart.map((page, priority) => {
    page.release();
    page.hold();
    return page.fetch(priority);
  });
  await expect.poll(() => host.requests.length).toBe(6);
  expect(new Set(host.requests.map(({ start }) => start))).toEqual(
    new Set(apart.slice(4).map(({ start }) => start)),
  );
  apart[0].release();
  open();
  await Promise.all(arrivals);
  expect(host.requests.length).toBe(9);
  expect(apart.map(({ content }) => content !== undefined)).toEqual([false, ...Array(9).fill(true)]);
});

describe('a host', () => {
  test.each([
    ['ignores ranges', 'the header Range', (response) => response.writeHead(200).end(file)],
    [
      'compresses the whole file',
      'the header Range',
      (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(file)),
    ],
    [
      'cuts ranges from the compressed file',
      'Content-Encoding',
      (response, range) =>
        response
          .writeHead(range ? 206 : 200, { 'content-encoding': 'gzip' })
          .end(gzipSync(file).subarray(range?.start, range?.end)),
    ],
  ])('that %s still works, and is warned of', async (_, named, answer) => {
    const host = await hostOf(file, answer);
    const model = await loadWhole(host.url, QUICK);
    expect(countOf(model)).toBe(TRIANGLES);
    expect(model.warnings).toEqual([expect.stringContaining(named)]);
    expect(host.requests.length).toBeLessThanOrEqual(2);
  });

  test('that ignores ranges need not have sent all before the model opens', async () => {
    const host = await hostOf(
      file,
      (response) => response.writeHead(200).write(file.subarray(0, 70_000)) || true,
    );
    expect((await loadModel(host.url)).mesh.triangleCount).toBe(TRIANGLES);
  });

  test('that compresses each range works as any other', async () => {
    const host = await hostOf(file, (response, { start, end }) =>
      response.writeHead(206, { 'content-encoding': 'gzip' }).end(gzipSync(file.subarray(start, end))),
    );
    const model = await loadWhole(host.url);
    expect([countOf(model), model.warnings]).toEqual([TRIANGLES, []]);
  });

  test('that fails now and then is tried again', async () => {
    const tries = new Map();
    const host = await hostOf(file, (response, { start } = { start: 0 }) => {
      tries.set(start, (tries.get(start) ?? 0) + 1);
      if (tries.get(start) === 1) return response.writeHead(503).end();
      if (tries.get(start) === 2)
        return (
          response.writeHead(206, { 'content-length': 99_999 }).write('cut', () => response.destroy()) || true
        );
    });
    expect(countOf(await loadWhole(host.url, QUICK))).toBe(TRIANGLES);
  });

  test('that stays down is tried at longer and longer waits, named, and tried again by the next call', async () => {
    const host = await hostOf(file);
    const model = await loadModel(host.url, { name: 'model', firstRetryMilliseconds: 10 });
    const times = new Map();
    host.intercept = (response, { start }) => {
      times.set(start, [...(times.get(start) ?? []), performance.now()]);
      return response.writeHead(500, 'Broken').end();
    };
    expect(await failureOf(loadExact(model))).toBe('model: the server answered 500 Broken');
    const longest = [...times.values()].find(({ length }) => length === 6);
    for (let retry = 1; retry < 6; retry++)
      expect(longest[retry] - longest[retry - 1]).toBeGreaterThan(0.8 * 5 * 2 ** retry);
    host.intercept = undefined;
    await loadExact(model);
    expect(countOf(model)).toBe(TRIANGLES);
  });

  test('that lacks the file says so at once', async () => {
    const host = await hostOf(file, (response) => response.writeHead(404).end());
    expect(await failureOf(loadModel(host.url, QUICK))).toBe('model: the server answered 404 Not Found');
    expect(host.requests.length).toBe(1);
  });

  test('that never answers can be cancelled', async () => {
    const cancelling = new AbortController();
    const host = await hostOf(file, () => cancelling.abort('enough') ?? true);
    await expect(loadModel(host.url, { signal: cancelling.signal })).rejects.toBe('enough');
  });
});

describe('a file that is replaced during a visit is noticed', () => {
  let other: Uint8Array;
  beforeAll(async () => {
    other = await baked(plyOf(icosphere({ subdivisions: 5, bumpiness: 0.02 })));
  });
  const REPLACED = 'model: the file has been replaced since it was opened; load it again';

  test('on a host', async () => {
    const host = await hostOf(file);
    const model = await loadModel(host.url, QUICK);
    host.file = other;
    expect(await failureOf(loadExact(model))).toBe(REPLACED);
    expect(countOf(await loadWhole(host.url))).toBe(20_480);
  });

  test('on disk', async () => {
    const folder = folderWith({ 'a.zmin': file });
    const model = await loadModel(join(folder, 'a.zmin'), QUICK);
    writeFileSync(join(folder, 'b'), other);
    renameSync(join(folder, 'b'), join(folder, 'a.zmin'));
    expect(await failureOf(loadExact(model))).toBe(REPLACED);
  });
});

describe('a bad file', () => {
  const changed = (at, value) => file.with(at, value ?? file[at] ^ 1);

  test.each([
    [
      'of a newer version',
      () => changed(8, 2),
      /this is version 2 of the .zmin format, .* up to version 1: upgrade zmin$/,
    ],
    ['cut in its header', () => file.subarray(0, 30), /byte 30: the file is cut short$/],
    ['cut at its end', () => file.subarray(0, -1), /the file is cut short$/],
    ['with a wrong header', () => changed(30), /the header is damaged: its checksum is wrong$/],
    ['with a wrong manifest', () => changed(60), /the manifest is damaged: its checksum is wrong$/],
    ['with a wrong page', () => changed(100_000), /byte \d+: a page is damaged: its checksum is wrong$/],
    [
      'with wrong numbers',
      () => changed(file.length - Number(Buffer.from(file).readBigUInt64LE(40))),
      /byte \d+: a page is damaged: its checksum is wrong$/,
    ],
  ])('%s is named as such', async (_, make, message) => {
    expect(await failureOf(loadWhole(make()))).toMatch(message);
  });

  test('that is cut on a host which hides its size is named when the cut is met', async () => {
    const model = await loadModel((await hostOf(file.subarray(0, 100_000))).url, QUICK);
    expect(await failureOf(loadExact(model))).toMatch(/the file is cut short$/);
  });

  test('with any one byte changed never passes for whole', async () => {
    const bytes = readFileSync('tests/fixtures/baked/version-1.zmin');
    const random = new Random(9);
    for (let trial = 0; trial < 25; trial++) {
      const at = Math.floor(random.between(0, 1) ** 3 * bytes.length);
      const reading = loadModel(Uint8Array.from(bytes).with(at, bytes[at] ^ 0x10), QUICK).then(
        async (model) => {
          for (const { geometry } of meshesOf(model)) {
            for (const { content } of await allPagesOf(geometry.pages)) await content.fetchSourceTriangles();
            for (const { textures } of geometry.materials)
              for (const { image } of Object.values(textures)) await allPagesOf(image);
          }
        },
      );
      await failureOf(reading);
    }
  });
});

describe('on the host', () => {
  const camera = {
    view: lookAt([0, 0, 4], [0, 0, 0], [0, 1, 0]),
    projection: perspective({ fovYDegrees: 45, aspect: 1, near: 1, far: 9 }),
  };

  test('a ray meets what has arrived, and after loadExact the source triangle', async () => {
    const [scene, source, model] = [new Scene(), new Scene(), await loadModel(file)];
    scene.add(model);
    source.add(await loadModel(plyOf(BALL), { levelsOfDetail: false }));
    const ray = { origin: [0.11, 0.23, 5], direction: [0, 0, -1] };
    const expected = source.raycast(ray);
    expect(scene.raycast(ray)).toMatchObject({
      triangle: -1,
      distance: expect.closeTo(expected.distance, 1),
    });
    await loadExact(model);
    expect(scene.raycast(ray)).toMatchObject({
      triangle: expected.triangle,
      distance: expect.closeTo(expected.distance, 3),
    });
  });

  test('a vector drawing says what it needs, and is then that of the source', async () => {
    const svgOf = (model) => {
      const scene = new Scene();
      scene.add(model);
      return drawSvg(scene, { camera, width: 100, height: 100 });
    };
    const model = await loadModel(await baked(plyOf(box())));
    expect(() => svgOf(model)).toThrow('await loadExact(model) first');
    await loadExact(model);
    const pointsIn = (svg) => new Set(svg.match(/[\d.]+[ ,][\d.]+/g));
    expect(pointsIn(svgOf(model))).toEqual(pointsIn(svgOf(await loadModel(plyOf(box())))));
  });

  test('readModel and bake refuse it by name', async () => {
    expect(await failureOf(readModel(file, { name: 'model' }))).toContain('open it with loadModel');
    expect(await failureOf(baked(file))).toContain('it is baked already');
  });
});
