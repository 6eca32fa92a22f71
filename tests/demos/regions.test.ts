import { expect, test } from 'vitest';
import { shadedArea } from '../../demos/clippers/regions.ts';

test.each([
  [
    'a bow tie',
    [
      [0, 0],
      [4, 2],
      [4, 0],
      [0, 2],
    ],
    4,
  ],
  [
    'a square that is gone round twice',
    [
      [0, 0],
      [3, 0],
      [3, 3],
      [0, 3],
      [0, 0],
      [3, 0],
      [3, 3],
      [0, 3],
    ],
    9,
  ],
  [
    'a line',
    [
      [1, 1],
      [3, 2],
      [5, 3],
    ],
    0,
  ],
  ['a point', [[1, 1]], 0],
])('%s has its area', (_, polygon, area) => expect(shadedArea(polygon)).toBeCloseTo(area, 9));
