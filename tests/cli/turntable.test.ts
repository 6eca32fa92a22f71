import { describe, expect, test } from 'vitest';
import { turntable } from '../../src/cli/turntable.ts';

const size = { width: 400, height: 300 };
/** Long in z, so that it looks small from the front. */
const bounds = { min: [99, -1, -10], max: [101, 1, 10] };
const corners = [...Array(8).keys()].map((i) =>
  [0, 1, 2].map((axis) => bounds[(i >> axis) & 1 ? 'max' : 'min'][axis]),
);

const times = (matrix, point) =>
  [0, 1, 2, 3].map((row) => point.reduce((sum, value, i) => sum + matrix[4 * i + row] * value, 0));

function ndcOf({ view, projection }, point) {
  const clip = times(projection, times(view, [...point, 1]));
  return clip.slice(0, 3).map((value) => value / clip[3]);
}

describe.each([
  {},
  { view: 'front' },
  { view: 'iso', up: [0, 0, 1] },
  { view: 'front', fov: 80 },
  { view: 'cabinet' },
])('a turntable with %j', (flags) => {
  const cameras = turntable({ size, ...flags }, bounds, 24);

  test('holds the bounds in every frame, and fills the picture in one', () => {
    const points = cameras.flatMap((camera) => corners.map((corner) => ndcOf(camera, corner)));
    expect(Math.max(...points.flatMap(([x, y]) => [x, y].map(Math.abs)))).toBeCloseTo(0.95, 6);
    expect(points.filter(([, , depth]) => !(depth > 0 && depth < 1))).toEqual([]);
  });

  test('keeps its axis still in the picture', () => {
    const onAxis = flags.up ? [100, 0, 1] : [100, 1, 0];
    const first = ndcOf(cameras[0], onAxis).map((value) => expect.closeTo(value, 9));
    for (const camera of cameras) expect(ndcOf(camera, onAxis)).toEqual(first);
  });
});

test('a given eye is the first of a turn to the right', () => {
  const cameras = turntable({ size, eye: [100, 0, 5], target: [100, 0, 0] }, bounds, 4);
  const eyes = [
    [100, 0, 5],
    [105, 0, 0],
    [100, 0, -5],
    [95, 0, 0],
  ];
  cameras.forEach(({ view }, i) => {
    expect(Math.hypot(...times(view, [...eyes[i], 1]).slice(0, 3))).toBeLessThan(1e-9);
  });
});
