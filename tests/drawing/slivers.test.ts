import { expect, onTestFinished, test, vi } from 'vitest';
import { Coverage } from '../../src/drawing/coverage.ts';
import { drawn, FRONT, lengthOf } from './support.ts';

/** Upright slivers from x = -2 to 2, with a slit among them, and level lines from -3 to 3 behind. One line is in front. */
function fence(count) {
  const steps = Array.from({ length: count + 1 }, (_, i) => (4 * i) / count - 2);
  const indices = steps
    .slice(1)
    .flatMap((_, i) => (i === count / 2 ? [] : [0, 2, 1, 1, 2, 3].map((corner) => 2 * i + corner)));
  const ends = steps.flatMap((y, i) => [-3, 3].flatMap((x) => [x, y / 2, i === 0 ? 2 : 0]));
  return [
    { positions: steps.flatMap((x) => [x, -2, 1, x, 2, 1]), indices },
    { positions: ends, source: { lines: Array.from(steps.flatMap(() => [0, 0]).keys()) } },
  ];
}

test('lines behind slivers are hidden exactly, without meeting each sliver', async () => {
  const count = 800;
  const covering = vi.spyOn(Coverage.prototype, 'cover');
  onTestFinished(() => covering.mockRestore());
  const svg = await drawn(fence(count), FRONT);
  expect(lengthOf(svg, 'hidden')).toBeCloseTo(count * (4 - 4 / count), 1);
  expect(covering.mock.calls.length).toBeLessThan(count ** 2 / 10);
});
