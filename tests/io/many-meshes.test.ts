import { afterEach, describe, expect, it, vi } from 'vitest';
import { createMesh, loadModel, type Mesh, readModel } from 'zmin';
import { carryOut } from '../../src/io/loading/build-order.ts';
import type { ClusterRun } from '../../src/mesh/cluster-table.ts';
import type { Clusters } from '../../src/mesh/geometry.ts';
import { packMeshes } from '../../src/mesh/packed-meshes.ts';
import { box, icosphere, torus } from '../reference/shapes.ts';
import { gltfOfTriangles, objOfGroups, objOfTriangles } from '../support/many-meshes.ts';

const workers = vi.hoisted(() => ({ started: 0, orders: 0, ended: 0 }));

vi.mock('../../src/io/loading/mesh-worker.ts?worker&inline', () => ({
  default: class {
    onmessage?: (event: { data: unknown }) => void;

    constructor() {
      workers.started++;
      queueMicrotask(() => this.onmessage?.({ data: { kind: 'ready' } }));
    }

    async postMessage(order, transfer) {
      workers.orders++;
      const result = packMeshes(await carryOut(structuredClone(order, { transfer }), () => {}));
      this.onmessage?.({ data: { kind: 'built', result: structuredClone(result) } });
    }

    terminate() {
      workers.ended++;
    }
  },
}));

afterEach(() => vi.unstubAllGlobals());

async function meshesIn(file: Uint8Array, options = {}): Promise<Mesh[]> {
  return (await loadModel(file, options)).root.children.map(({ mesh }) => mesh as Mesh);
}

function contentOf({ geometry: { exact, linesAndPoints, levels, ...rest } }: Mesh) {
  const listed = (list?: Clusters) =>
    Array.from({ length: list?.count ?? 0 }, (_, c) => [
      list?.descriptorOf(c),
      list?.sphereOf(c).slice(),
      list?.coneOf(c).slice(),
      list?.wordsOf(c).slice(),
      list?.sourceTrianglesOf(c).slice(),
    ]);
  return [rest, listed(exact), listed(linesAndPoints), { ...levels, coarse: listed(levels?.coarse) }];
}

describe.each([
  ['an OBJ', objOfTriangles],
  ['a glTF', gltfOfTriangles],
])('the 1,000 meshes of %s', (_, fileOf) => {
  it('share a few tables, one list of materials and one set of levels', async () => {
    const meshes = await meshesIn(fileOf(1000));
    const distinct = (pick: (geometry: Mesh['geometry']) => unknown) =>
      new Set(meshes.map(({ geometry }) => pick(geometry))).size;
    expect(meshes.map(({ bounds }) => bounds.min[0])).toEqual([...new Array(1000).keys()]);
    expect(distinct(({ exact }) => (exact as ClusterRun).table)).toBeLessThan(10);
    expect([distinct(({ materials }) => materials), distinct(({ levels }) => levels)]).toEqual([1, 1]);
  });
});

it('a mesh comes out of a batch as it would be built alone', async () => {
  const unseen = { positions: [0, 0, 0, 1, 1, 1, 2, 2, 2], indices: [0, 1, 2] };
  const wire = { ...box(), lines: [0, 1, 1, 2], points: [3] };
  const file = objOfGroups([box(), unseen, icosphere({ subdivisions: 2 }), wire, box(), torus()]);
  const alone = (await readModel(file)).meshes.map((source) =>
    createMesh(source, { creaseAngleDegrees: 40 }),
  );
  expect((await meshesIn(file)).map(contentOf)).toEqual((await Promise.all(alone)).map(contentOf));
});

it('in a page, a load starts one worker and sends it small meshes together', async () => {
  vi.stubGlobal('document', {});
  vi.stubGlobal('Worker', class {});
  const [small, large] = [2, 4].map((subdivisions) => icosphere({ subdivisions }));
  const meshes = await meshesIn(objOfGroups([large, ...new Array(20).fill(small), large]), {
    levelsOfDetail: false,
  });
  expect(meshes.map(({ triangleCount }) => triangleCount)).toEqual([5120, ...new Array(20).fill(320), 5120]);
  expect(workers).toEqual({ started: 1, orders: 3, ended: 1 });
});

it('a run of small builds lets other tasks in', async () => {
  let hasTimerRun = false;
  await createMesh(box());
  setTimeout(() => (hasTimerRun = true));
  for (let i = 0; i < 10_000 && !hasTimerRun; i++) await createMesh(box());
  expect(hasTimerRun).toBe(true);
});
