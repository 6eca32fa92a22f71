// Lengths worked out on paper.

import { describe, expect, test } from 'vitest';
import { drawSvg } from 'zmin/drawing';
import { lookAt, multiply, perspective, rotation, scaling, translation } from '../reference/matrices.ts';
import { box, icosphere, planeGrid, separateTriangles } from '../reference/shapes.ts';
import { vectorAt } from '../reference/vectors.ts';
import {
  boxAt,
  boxOf,
  cameraFrom,
  drawn,
  FRONT,
  groupOf,
  ISO,
  lengthOf,
  polylinesIn,
  sceneOf,
  segmentsIn,
} from './support.ts';

const CUBE = boxAt([0, 0, 0]);
const ISO_EDGE = Math.sqrt(2 / 3);

function expectLengths(svg, visible, hidden) {
  expect([lengthOf(svg, 'visible'), lengthOf(svg, 'hidden')]).toEqual(
    [visible, hidden].map((length) => expect.closeTo(length, 3)),
  );
}

describe('a unit cube', () => {
  test('shows 9 edges and hides 3 in isometric view, with its outline as one loop', async () => {
    const svg = await drawn([CUBE], ISO);
    expectLengths(svg, 9 * ISO_EDGE, 3 * ISO_EDGE);
    expect(polylinesIn(groupOf(svg, 'visible', 'silhouette')).map((line) => line.length)).toEqual([7]);
    expect(segmentsIn(groupOf(svg, 'visible', 'crease'))).toHaveLength(3);
  });

  test('is four visible lines from the front, however often it is there', async () => {
    const svg = await drawn([CUBE, CUBE, boxAt([0, 0, -3])], FRONT);
    expectLengths(svg, 4, 0);
    expect(segmentsIn(svg)).toHaveLength(4);
  });

  test.each([
    ['unwelded', separateTriangles([...CUBE.indices].map((vertex) => vectorAt(CUBE.positions, vertex)))],
    ['inside out', { ...CUBE, indices: CUBE.indices.toReversed() }],
    ['mirrored', { ...CUBE, transform: scaling([-1, 1, 1]) }],
    ['tiny in its own units', { ...box([1e-9, 1e-9, 1e-9]), transform: scaling([1e9, 1e9, 1e9]) }],
    [
      'stored far away',
      {
        ...CUBE,
        positions: [...CUBE.positions].map((x) => x + 1e8),
        transform: translation([-1e8, -1e8, -1e8]),
      },
    ],
  ])('is the same %s', async (_, cube) => {
    expectLengths(await drawn([cube], ISO), 9 * ISO_EDGE, 3 * ISO_EDGE);
  });

  test('is the same when it and the camera are far from the origin', async () => {
    const camera = { ...ISO, view: multiply(ISO.view, translation([-1e9, 0, -1e9])) };
    expectLengths(await drawn([boxAt([1e9, 0, 1e9])], camera), 9 * ISO_EDGE, 3 * ISO_EDGE);
  });

  test('hides its far face and the edges to it in perspective', async () => {
    // At 90 degrees a unit at distance d is 400 / d pixels: the faces are 2 and 4/3 of the usual units wide.
    const projection = perspective({ fovYDegrees: 90, aspect: 1, near: 0.1, far: 100 });
    const svg = await drawn([CUBE], { view: lookAt([0, 0, 2.5], [0, 0, 0], [0, 1, 0]), projection });
    expectLengths(svg, 8, 16 / 3 + 4 * Math.SQRT2 * (1 - 2 / 3));
  });

  test('flattened by its transform, is a square', async () => {
    expectLengths(await drawn([{ ...CUBE, transform: scaling([1, 1, 0]) }], ISO), 4 * ISO_EDGE, 0);
  });

  test('hides nothing with the faces that are culled', async () => {
    expectLengths(await drawn([CUBE], ISO, { cull: 'front' }), 12 * ISO_EDGE, 0);
    expectLengths(
      await drawn([{ ...CUBE, transform: scaling([-1, 1, 1]) }], ISO, { cull: 'back' }),
      9 * ISO_EDGE,
      3 * ISO_EDGE,
    );
  });

  test('keeps its outline as creases without silhouettes, and only its outline without creases', async () => {
    expectLengths(await drawn([CUBE], ISO, { lines: { silhouette: false } }), 9 * ISO_EDGE, 3 * ISO_EDGE);
    expectLengths(await drawn([CUBE], ISO, { lines: { crease: false } }), 6 * ISO_EDGE, 0);
    expectLengths(await drawn([CUBE], ISO, { hidden: 'none' }), 9 * ISO_EDGE, 0);
  });
});

test('a line ends where it passes behind a nearer object', async () => {
  const svg = await drawn([boxAt([0, 0, 0], [2, 2, 2]), boxAt([1.123, 0, -3], [2, 1, 1])], FRONT);
  expectLengths(svg, 8 + 1 + 2 * 1.123, 1 + 2 * 0.877);
  expect(boxOf(groupOf(svg, 'hidden'))).toEqual([412.3, 350, 500, 450]);
});

test('a line ends where it pierces a surface, even at a thousandth of a radian', async () => {
  const tilted = multiply(translation([0.3, 0, 0]), rotation([0, 1, 0], 0.001));
  const svg = await drawn([planeGrid({ width: 6, height: 6 }), { ...planeGrid(), transform: tilted }], FRONT);
  expect(boxOf(groupOf(svg, 'hidden'))).toEqual([expect.closeTo(430, 1), 300, expect.closeTo(530, 1), 500]);
});

test('a line does not show through a thin wall, nor stitch through a surface that it lies in', async () => {
  const turn = rotation([1, 2, 3], 0.7);
  const baked = ({ positions, indices }, z) => ({
    indices,
    positions: Array.from(positions, (_, i) => {
      const [x, y] = vectorAt(positions, Math.floor(i / 3));
      return Math.fround(turn[i % 3] * x + turn[4 + (i % 3)] * y + turn[8 + (i % 3)] * z);
    }),
  });
  const wall = baked(planeGrid({ width: 5, height: 5, columns: 23, rows: 19 }), 0);
  for (const tilt of [0, 1, 1.55]) {
    const { view, projection } = cameraFrom([Math.sin(tilt), 0, Math.cos(tilt)]);
    const camera = { view: multiply(view, rotation([1, 2, 3], -0.7)), projection };
    const [outer, inner] = [10, 4].map((sides) => sides * (1 + Math.cos(tilt)));
    expectLengths(await drawn([wall, baked(planeGrid(), 0)], camera), outer + inner, 0);
    expectLengths(await drawn([wall, baked(planeGrid(), -2e-5)], camera), outer, inner);
  }
});

test('lines that overlap on the page are drawn once, and visible wins', async () => {
  // The far box has the near one's top and bottom lines, and goes on to the right.
  const svg = await drawn([boxAt([1, 0, -3], [2, 1, 1]), boxAt([0, 0, 0], [2, 1, 1])], FRONT);
  expectLengths(svg, 6 + 3, 1);
});

test('a flat sheet has a line where its material changes', async () => {
  const materials = [{ baseColor: [1, 0, 0, 1] }, { baseColor: [0, 0, 1, 1] }];
  const sheet = {
    ...planeGrid(),
    source: { materials, materialIndices: Array.from({ length: 128 }, (_, t) => Number(t >= 32)) },
  };
  const svg = await drawn([sheet], FRONT);
  expect(polylinesIn(groupOf(svg, 'material')).map((line) => line.sort())).toEqual([
    [
      [300, 450],
      [500, 450],
    ],
  ]);
  expectLengths(await drawn([sheet], FRONT, { lines: { material: false } }), 8, 0);
});

test('the back of a single-sided material hides nothing, unless `cull` says so', async () => {
  const back = {
    ...planeGrid(),
    transform: rotation([0, 1, 0], Math.PI),
    source: { materials: [{ doubleSided: false }] },
  };
  expectLengths(await drawn([back, boxAt([0, 0, -2])], FRONT), 12, 0);
  expectLengths(await drawn([back, boxAt([0, 0, -2])], FRONT, { cull: 'none' }), 8, 4);
});

test("a mesh's own lines are drawn and hidden", async () => {
  const wire = { positions: [-2, 0, -1, 2, 0, -1], source: { lines: [0, 1], points: [0] } };
  expectLengths(await drawn([wire, CUBE], FRONT), 4 + 3, 1);
});

test('a smooth sphere is one circle', async () => {
  const svg = await drawn([icosphere({ subdivisions: 4, radius: 2 })], cameraFrom([1, 2, 3]));
  expect(lengthOf(svg, 'visible') / (4 * Math.PI)).toBeCloseTo(1, 2);
  expect(polylinesIn(groupOf(svg, 'visible')).length).toBeLessThan(3);
  expect(lengthOf(svg, 'hidden')).toBeLessThan(0.5);
});

test('lines stop at the sides of the picture', async () => {
  expectLengths(await drawn([boxAt([4, 0, 0], [2, 1, 1])], FRONT), 3, 0);
});

test('hidden objects are not drawn and hide nothing, and exploded ones move', async () => {
  const scene = await sceneOf([
    boxAt([-0.5, 0, 0]),
    boxAt([0.5, 0, 0]),
    { ...boxAt([0, 0, 0], [5, 5, 5]), visible: false },
  ]);
  const draw = () => drawSvg(scene, { width: 800, height: 800, camera: FRONT });
  expectLengths(draw(), 7, 0);
  scene.explode = 1;
  expectLengths(draw(), 8, 0);
});
