import { expect, test } from 'vitest';
import { ALWAYS_EXACT_TRIANGLES, Sharpening } from '../../src/viewer/sharpening.ts';

const SMALL = { samples: 1, triangleCount: ALWAYS_EXACT_TRIANGLES, hasLevels: true };
const HUGE = { ...SMALL, triangleCount: 1e9 };

/** The frames of a motion and the rest after it, on a GPU on which time goes with 1 / error, up to `exact`. */
function framesOf(goal, { onePixel, exact }, hasMoved = true) {
  const sharpening = new Sharpening();
  const frames = [];
  for (const isMoving of hasMoved ? [true, false] : [false]) {
    for (let next = sharpening.next(goal, isMoving); next; next = sharpening.next(goal, isMoving)) {
      const milliseconds = Math.min(onePixel / next.lodError, exact);
      sharpening.show(next, { milliseconds: next.samples * milliseconds, exactRatio: exact / milliseconds });
      frames.push(`${next.lodError}${next.samples === 4 ? ' smooth' : ''}`);
    }
  }
  return frames;
}

test('a modest scene ends exact however slow that is, and is drawn once if nothing moved', () => {
  const slow = { onePixel: 900, exact: 60_000 };
  expect(framesOf({ ...SMALL, samples: 4 }, slow)).toEqual(['1', '0 smooth']);
  expect(framesOf(SMALL, slow, false)).toEqual(['0']);
});

test('without levels, the frame of a motion is already the last', () => {
  expect(framesOf({ ...HUGE, hasLevels: false }, { onePixel: 5, exact: 50 })).toEqual(['0']);
});

test('a given error is the last, whatever the clock says', () => {
  expect(framesOf({ ...HUGE, lodError: 0 }, { onePixel: 900, exact: 60_000 })).toEqual(['1', '0']);
  expect(framesOf({ ...HUGE, lodError: 3 }, { onePixel: 1, exact: 2 })).toEqual(['3']);
});

test.each([
  [{ onePixel: 10, exact: 200 }, ['1', '0', '0 smooth']],
  [{ onePixel: 10, exact: 900 }, ['1', '0']],
  [{ onePixel: 10, exact: 9000 }, ['1', '0.5', '0.25', '0.125', '0.125 smooth']],
  [{ onePixel: 200, exact: 9000 }, ['1', '0.5']],
  [{ onePixel: 600, exact: 9000 }, ['1']],
])('a huge scene that takes %o ms sharpens as far as fits in a second', (gpu, frames) => {
  expect(framesOf({ ...HUGE, samples: 4 }, gpu)).toEqual(frames);
});

test('slow frames make a motion coarser, and quick ones finer again', () => {
  const sharpening = new Sharpening();
  const errors = [200, 200, 200, 50, 10, 10, 10].map((milliseconds) => {
    sharpening.pace({ milliseconds, exactRatio: 1 });
    return sharpening.next(HUGE, true).lodError;
  });
  expect(errors).toEqual([2, 4, 4, 4, 2, 1, 1]);
});
