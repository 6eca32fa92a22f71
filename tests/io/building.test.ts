import { describe, expect, it } from 'vitest';
import { buildLevels, createMesh } from 'zmin';
import { icosphere } from '../reference/shapes.ts';

const ball = icosphere({ subdivisions: 4, bumpiness: 0.01 });
const withoutLevels = () => createMesh(ball, { levelsOfDetail: false });

/** Options that cancel a build as soon as it reports this stage. */
function cancellingAt(stage, reason) {
  const controller = new AbortController();
  const heard = [];
  const onProgress = (progress) => {
    heard.push(progress.stage);
    if (progress.stage === stage) controller.abort(reason);
  };
  return { signal: controller.signal, onProgress, heard };
}

describe('progress', () => {
  it.each([
    [true, ['welding', 'clusters', 'levels']],
    [false, ['welding', 'clusters']],
  ])('with levelsOfDetail %s rises from 0 to 1 in each of %j', async (levelsOfDetail, stages) => {
    const fractions = new Map();
    const onProgress = ({ stage, fraction }) =>
      fractions.set(stage, [...(fractions.get(stage) ?? []), fraction]);
    expect((await createMesh(ball, { levelsOfDetail, onProgress })).hasLevels).toBe(levelsOfDetail);
    expect([...fractions.keys()]).toEqual(stages);
    for (const steps of fractions.values()) {
      expect([steps[0], steps.at(-1)]).toEqual([0, 1]);
      expect(steps).toEqual([...new Set(steps)].sort((a, b) => a - b));
    }
  });

  it('ends the build with what its listener throws', async () => {
    const error = new Error('from the listener');
    const onProgress = () => {
      throw error;
    };
    await expect(createMesh(ball, { onProgress })).rejects.toBe(error);
  });
});

describe('cancelling', () => {
  it.each(['welding', 'clusters', 'levels'])(
    'during %s rejects with the reason, and goes no further',
    async (stage) => {
      const reason = new Error('no longer wanted');
      const { heard, ...options } = cancellingAt(stage, reason);
      await expect(createMesh(ball, options)).rejects.toBe(reason);
      expect(heard.slice(heard.indexOf(stage))).toEqual([stage]);
    },
  );

  it('beforehand builds nothing', async () => {
    const { heard, onProgress } = cancellingAt();
    await expect(createMesh(ball, { onProgress, signal: AbortSignal.abort('late') })).rejects.toBe('late');
    expect(heard).toEqual([]);
  });

  it('from a timer works, since a build lets other tasks run', async () => {
    const building = createMesh(icosphere({ subdivisions: 6 }), { signal: AbortSignal.timeout(1) });
    await expect(building).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

describe('buildLevels', () => {
  it('gives a mesh the levels that createMesh would have, also after a cancelled try', async () => {
    const mesh = await withoutLevels();
    const { signal, onProgress } = cancellingAt('levels', 'stop');
    await expect(buildLevels(mesh, { signal, onProgress })).rejects.toBe('stop');
    expect(mesh.hasLevels).toBe(false);
    await buildLevels(mesh);
    expect(mesh.geometry.levels).toEqual((await createMesh(ball)).geometry.levels);
  });

  it('builds once for two callers', async () => {
    const mesh = await withoutLevels();
    const { heard, onProgress } = cancellingAt();
    await Promise.all([buildLevels(mesh), buildLevels(mesh, { onProgress })]);
    expect([mesh.hasLevels, heard]).toEqual([true, []]);
  });

  it('takes over from a caller who cancels', async () => {
    const mesh = await withoutLevels();
    const { signal, onProgress } = cancellingAt('levels', 'stop');
    const outcomes = await Promise.allSettled([buildLevels(mesh, { signal, onProgress }), buildLevels(mesh)]);
    expect([...outcomes.map(({ status }) => status), mesh.hasLevels]).toEqual([
      'rejected',
      'fulfilled',
      true,
    ]);
  });

  it('names a bad argument', async () => {
    await expect(buildLevels(ball)).rejects.toThrow(/^buildLevels takes a mesh/);
    await expect(buildLevels(await withoutLevels(), { onProgress: 1 })).rejects.toThrow(
      /^onProgress must be/,
    );
    await expect(buildLevels(await withoutLevels(), { signal: {} })).rejects.toThrow(/^signal must be/);
  });
});
