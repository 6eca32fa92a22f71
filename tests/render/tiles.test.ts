import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tilesOf } from '../../src/render/capture/tiles.ts';

test("tiles cover a picture once, have aprons inside it, and fit WebGPU's default limits", () => {
  const side = fc.oneof(fc.integer({ min: 1, max: 16384 }), fc.constantFrom(8192, 8193, 16384));
  fc.assert(
    fc.property(side, side, fc.constantFrom(1, 4), (width, height, samples) => {
      let bottom = 0;
      for (const row of tilesOf({ width, height }, samples)) {
        let right = 0;
        for (const { drawn, kept } of row) {
          expect([kept.x, kept.y, kept.height]).toEqual([right, bottom, row[0].kept.height]);
          right += kept.width;
          for (const [start, length, whole] of [
            ['x', 'width', width],
            ['y', 'height', height],
          ]) {
            expect(drawn[start]).toSatisfy((at) => at >= 0 && at <= Math.max(0, kept[start] - 4));
            const least = Math.min(whole, kept[start] + kept[length] + 4);
            expect(drawn[start] + drawn[length]).toSatisfy((end) => end >= least && end <= whole);
            expect(drawn[length] * Math.sqrt(samples)).toBeLessThanOrEqual(8192);
          }
          expect(drawn.width * drawn.height * samples * 8).toBeLessThanOrEqual(128 * 2 ** 20);
        }
        expect(right).toBe(width);
        bottom += row[0].kept.height;
      }
      expect(bottom).toBe(height);
    }),
  );
});

test('4K is one frame', () => {
  expect(tilesOf({ width: 3840, height: 2160 }, 1).flat()).toHaveLength(1);
});
