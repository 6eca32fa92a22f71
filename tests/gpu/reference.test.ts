import { describe, expect, it } from 'vitest';
import { compareWithReference } from '../reference/compare.ts';
import { multiply, scaling } from '../reference/matrices.ts';
import { flatScene } from '../reference/paper-scenes.ts';
import { ODD_SIZES, sceneFamilies } from '../reference/scenes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw } from '../support/draw.ts';
import { expectEveryPixel, expectMatchesReference, expectSameFrame } from '../support/frames.ts';

/** Every three seeds go through the cull modes. Set ZMIN_SEEDS for a longer search. */
const SEEDS = Number(process.env.ZMIN_SEEDS ?? 6);

/** The 64-bit path. A device without it meets the samples in another order instead, through small batches. */
const OTHER_WAY = ATOMICS_PATHS.includes('64-bit')
  ? { atomics: '64-bit' }
  : { tuning: { queues: { clustersPerBatch: 16 } } };

describe.each(Object.entries(sceneFamilies))('%s scenes', (family, makeScene) => {
  const seedCount = family === 'oddSize' ? Math.max(SEEDS, ODD_SIZES.length) : SEEDS;

  it.each([...Array(seedCount).keys()])(
    'match the reference, and are the same drawn another way, seed %i',
    async (seed) => {
      const scene = makeScene(seed);
      const frame = await draw(scene, {}, { atomics: '32-bit' });
      const { mismatched, mismatches } = compareWithReference(scene, frame);
      expect(mismatches, `${mismatched} pixels differ`).toEqual([]);
      expectSameFrame(await draw(scene, {}, OTHER_WAY), frame);
    },
  );
});

describe('a projection matrix', () => {
  const changed = (scene, change) => ({
    ...scene,
    camera: { ...scene.camera, projection: change(scene.camera.projection) },
  });

  describe.each(['throughNearAndFar', 'parallel'])('of %s scenes', (family) => {
    const scene = sceneFamilies[family](1);

    it.each([1e-6, 1e6, -1])('means the same when multiplied by %f', async (factor) => {
      const scaled = changed(scene, (projection) => projection.map((entry) => entry * factor));
      expectMatchesReference(scene, await draw(scaled));
    });

    it('may mirror the picture, which turns every face over', async () => {
      const mirrored = changed(scene, (projection) => multiply(scaling([1, -1, 1]), projection));
      expectMatchesReference(mirrored, await draw(mirrored));
    });

    it('may have reversed depth, and the nearest surface still wins', async () => {
      const reversed = changed(scene, (projection) =>
        projection.map((entry, i) => (i % 4 === 2 ? projection[i + 1] - entry : entry)),
      );
      expectMatchesReference(scene, await draw(reversed));
    });
  });
});

// Round coordinates make edge values exact multiples of 2^31, where a 32-bit integer wraps.
it.each([256, 512])(
  'gives a tilted square that just fills %i pixels the depth of its plane',
  async (side) => {
    const corner = (x, y) => [x, y, 3 + (2 * x + 3 * y) / side];
    const [a, b, c, d] = [corner(0, 0), corner(side, 0), corner(side, side), corner(0, side)];
    for (const corners of [
      [a, b, c, a, c, d],
      [a, b, d, b, c, d],
    ]) {
      const frame = await draw(flatScene([corners], 'none', side));
      expectEveryPixel(frame, (x, y, pixel) => {
        const [found, [, , wanted]] = [frame.depth[pixel], corner(x + 0.5, y + 0.5)];
        return !(Math.abs(found - wanted) < 1e-4) && `has the depth ${found}, not ${wanted}`;
      });
    }
  },
);
