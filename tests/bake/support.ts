// Bakes in this process, serves the result, and looks into what comes back.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { onTestFinished } from 'vitest';
import { loadExact, loadModel } from 'zmin';
import { bake } from '../../src/bake/bake.ts';
import { carryOut } from '../../src/bake/tasks.ts';
import { attributesOf, cornerVertex, normalsOf } from '../../src/mesh/cluster.ts';
import { cornersOf } from '../../src/mesh/geometry.ts';
import { toBytes, writePly } from '../io/support.ts';

const ONE_THREAD = { count: 1, run: carryOut };

/** Of a file's content, or of a set of files. */
export async function baked(input, options = {}) {
  const pieces = [];
  const sources = [{ input: toBytes(input), name: options.name ?? 'model', partName: 'model' }];
  await bake(sources, { folder: tmpdir(), threads: ONE_THREAD, ...options }, (bytes) => pieces.push(bytes));
  return new Uint8Array(Buffer.concat(pieces));
}

/** `colors` are three bytes a vertex. */
export function plyOf({ positions, indices, colors }) {
  const rows = (values) =>
    Array.from({ length: values.length / 3 }, (_, i) => [...values.slice(3 * i, 3 * i + 3)]);
  const paints = colors && rows(colors);
  const properties = [
    'float x',
    'float y',
    'float z',
    ...(colors ? ['uchar red', 'uchar green', 'uchar blue'] : []),
  ];
  const vertices = rows(positions).map((position, i) => [...position, ...(paints?.[i] ?? [])]);
  const faces = indices && rows(indices).map((corners) => [corners]);
  return writePly('binary_little_endian', [
    { name: 'vertex', properties, records: vertices },
    ...(faces ? [{ name: 'face', properties: ['list uchar int vertex_indices'], records: faces }] : []),
  ]);
}

export async function loadWhole(input, options = {}) {
  const model = await loadModel(input, { name: 'model', ...options });
  await loadExact(model);
  return model;
}

export function meshesOf({ root }) {
  const within = ({ mesh, children }) => [...(mesh ? [mesh] : []), ...children.flatMap(within)];
  return within(root);
}

/** All that is drawn of each triangle, line and point of a mesh, by its number. */
export function primitivesOf({ geometry: { exact, linesAndPoints, offset } }) {
  const primitives = new Map();
  for (const clusters of [exact, linesAndPoints]) {
    for (let c = 0; c < clusters.count; c++) {
      const [words, descriptor] = [clusters.wordsOf(c), clusters.descriptorOf(c)];
      const [normals, rows] = [normalsOf(words, descriptor), attributesOf(words, descriptor)];
      const width = rows.length / ((descriptor >> 8) & 0xff);
      clusters.sourceTrianglesOf(c).forEach((number, t) => {
        const vertices = [0, 1, 2].map((corner) => cornerVertex(words[t], corner));
        primitives.set(number, {
          corners: cornersOf(clusters, c, t, offset),
          normals: vertices.map((vertex) => normals[vertex]),
          attributes: vertices.map((vertex) => [...rows.subarray(width * vertex, width * (vertex + 1))]),
          innerEdges: words[t] >>> 24,
          flags: descriptor >>> 16,
        });
      });
    }
  }
  return primitives;
}

/** Every page of a mesh or an image, with its content. They are held for good. */
export async function allPagesOf({ base }) {
  const pages = new Set(base);
  for (const page of pages) {
    page.hold();
    await page.fetch(0);
    for (const finer of page.content.finer.keys()) pages.add(finer);
  }
  return [...pages];
}

/**
 * A static host on the loopback interface, for the running test. Its `file` may be replaced. Its `intercept` may
 * answer in its place, and says so by returning something; it may also only wait.
 */
export async function hostOf(file, intercept = undefined) {
  const host = { file, intercept, requests: [], sentBytes: 0, url: '' };
  const server = createServer(async (request, response) => {
    const [, first, last] = (/^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '') ?? []).map(Number);
    const range = first === undefined ? undefined : { start: first, end: last + 1 };
    host.requests.push(range);
    if (await host.intercept?.(response, range)) return;
    const body = range ? host.file.subarray(range.start, range.end) : host.file;
    host.sentBytes += body.length;
    if (body.length === 0) response.writeHead(416).end();
    else response.writeHead(range ? 206 : 200).end(body);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  host.url = `http://127.0.0.1:${server.address().port}/model.zmin`;
  return host;
}

/** Holds up whoever awaits `passed` until `open` is called. */
export function gate() {
  let open: () => void;
  const passed = new Promise((resolve) => (open = () => resolve(undefined)));
  return { passed, open };
}
