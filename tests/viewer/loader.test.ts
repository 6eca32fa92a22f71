import { expect, test, vi } from 'vitest';
import { Loader } from '../../src/viewer/loader.ts';

const TRIANGLE = new File(['v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'], 'triangle.obj');
const BROKEN = new File(['v 0 0 0\nf 1 2 3\n'], 'broken.obj');

function listened() {
  const heard = [];
  const loader = new Loader({
    onChange() {},
    onProgress: ({ stage }) => heard.at(-1) === stage || heard.push(stage),
    onContent: ({ triangleCount }) => heard.push(triangleCount),
  });
  return { loader, heard };
}

test('models are shown before their levels are built, which a small one needs only if an error is given', async () => {
  const { loader, heard } = listened();
  await loader.load([TRIANGLE], {});
  loader.provideLevels(undefined);
  expect([loader.lacksLevelsFor(undefined), loader.lacksLevelsFor(2)]).toEqual([false, true]);
  expect(loader.content.models[0].mesh.hasLevels).toBe(false);

  loader.provideLevels(2);
  await vi.waitUntil(() => !loader.lacksLevelsFor(2), 30_000);
  expect(loader.content.models[0].mesh.hasLevels).toBe(true);
  expect(heard).toEqual(['reading', 'building', 1, 'levels']);
});

test('a model without triangles gains levels too', async () => {
  const { loader } = listened();
  await loader.load([new File(['v 0 0 0\nv 1 0 0\np 1 2\n'], 'points.obj')], {});
  loader.provideLevels(2);
  await vi.waitUntil(() => !loader.lacksLevelsFor(2), 30_000);
  expect(loader.content.models[0].mesh.hasLevels).toBe(true);
});

test('a failure keeps the earlier models', async () => {
  const { loader } = listened();
  await loader.load([TRIANGLE, TRIANGLE], {});
  await expect(loader.load([TRIANGLE, BROKEN], {})).rejects.toThrow('broken.obj');
  expect(loader).toMatchObject({ isLoading: false, failure: { kind: 'file' }, content: { objectCount: 2 } });
});

test('a later load cancels an earlier one, which is no failure', async () => {
  const { loader } = listened();
  const earlier = loader.load([new Promise(() => {})], {});
  const later = loader.load([TRIANGLE], {});
  await expect(earlier).rejects.toMatchObject({ name: 'AbortError' });
  expect(loader.isLoading).toBe(true);
  await later;
  expect(loader).toMatchObject({ failure: undefined, content: { triangleCount: 1 } });
});
