import { expect, test } from 'vitest';
import { drawSvg } from 'zmin/drawing';
import { lookAt, multiply, perspective, rotation, translation } from '../reference/matrices.ts';
import { Random } from '../reference/random.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { box, icosphere, torus } from '../reference/shapes.ts';
import { normalize } from '../reference/vectors.ts';
import { CREASE_ANGLE_DEGREES, STEP_PIXELS, sampleLines } from './sampled-lines.ts';
import { groupOf, sceneOf, segmentsIn } from './support.ts';

const BOUND_PIXELS = 0.25;

function pointsIn(markup) {
  return segmentsIn(markup).flatMap(([a, b]) => {
    const count = Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1]) / STEP_PIXELS);
    const along = (axis, i) => a[axis] + ((b[axis] - a[axis]) * i) / count;
    return Array.from({ length: count + 1 }, (_, i) => ({ x: along(0, i), y: along(1, i) }));
  });
}

/** The points that are further than the bound from all of the others. */
function strays(points, others) {
  const cellOf = (x, y) => Math.floor(x / BOUND_PIXELS) + 10_000 * Math.floor(y / BOUND_PIXELS);
  const cells = new Map();
  for (const other of others) {
    const cell = cellOf(other.x, other.y);
    if (!cells.get(cell)?.push(other)) cells.set(cell, [other]);
  }
  const offsets = [0, -1, 1].flatMap((across) => [across, across - 10_000, across + 10_000]);
  return points.filter(({ x, y }) => {
    const isNear = (other) => Math.hypot(other.x - x, other.y - y) <= BOUND_PIXELS;
    return !offsets.some((offset) => cells.get(cellOf(x, y) + offset)?.some(isNear));
  });
}

async function expectLikeReference(source, { eye, ...options } = {}) {
  const { width, height, camera, cull } = source;
  const svg = drawSvg(await sceneOf(source.objects), {
    width,
    height,
    camera,
    cull,
    creaseAngleDegrees: CREASE_ANGLE_DEGREES,
    ...options,
  });
  const [visible, hidden] = ['visible', 'hidden'].map((name) => pointsIn(groupOf(svg, name)));
  const samples = sampleLines(source, { ...options, eye });
  const [mustShow, mustHide] = [false, true].map((wanted) =>
    samples.filter(({ isHidden }) => isHidden === wanted),
  );
  // A lone sample may be of a stretch too short to draw.
  const lone = (points) =>
    points.filter(
      (point, i) =>
        Math.abs(points[i + 1]?.x - point.x) + Math.abs(points[i + 1]?.y - point.y) < 2 * STEP_PIXELS,
    );

  expect(Math.min(mustShow.length, mustHide.length)).toBeGreaterThan(100);
  expect({
    wronglyVisible: strays(visible, mustShow).slice(0, 5),
    wronglyHidden: strays(hidden, mustHide).slice(0, 5),
    missingVisible: lone(strays(mustShow, visible)).slice(0, 5),
    missingHidden: lone(strays(mustHide, [...hidden, ...visible])).slice(0, 5),
  }).toEqual({ wronglyVisible: [], wronglyHidden: [], missingVisible: [], missingHidden: [] });
}

// Not the deep ones: their triangles span nine decades, and a line takes the rounding of its farthest corner.
const FAMILIES = [
  'medium',
  'screenFilling',
  'throughEyePlane',
  'throughNearAndFar',
  'instances',
  'offAxis',
  'obliqueNearPlane',
  'infiniteFar',
  'parallel',
  'shearedParallel',
];

test.each(FAMILIES.map((family, i) => [family, i % 3]))(
  'lines end within 0.25 pixel of the truth: %s, seed %i',
  (family, seed) => expectLikeReference(sceneFamilies[family](seed)),
);

test.each([
  [1, 1, 0, false],
  [2, 1, 0, 'hatched'],
  [3, 3, 0, 'hatched'],
  [4, 0, 2, false],
  [5, 0, 3, 'hatched'],
  [6, 1, 2, 'hatched'],
])(
  'and so in solids that run into each other: seed %i, %i clip planes, %i of a cutaway, cap %s',
  (seed, clips, cuts, cap) => {
    const random = new Random(seed);
    const solids = [
      box([2, 1, 1.5]),
      icosphere({ subdivisions: 1, bumpiness: 0.3, seed }),
      torus({ segments: 9, tubeSegments: 5 }),
    ];
    const objects = solids.map((solid) => ({
      ...solid,
      transform: multiply(translation(random.point(0.8)), rotation(random.point(1), random.angle())),
    }));
    const eye = [1, 2, 5];
    const planes = (count) =>
      Array.from({ length: count }, () => [
        ...normalize(random.point(1).map((value, axis) => value - eye[axis] / 10)),
        random.between(0, 0.3),
      ]);
    const camera = {
      view: lookAt(eye, [0, 0, 0], [0, 1, 0]),
      projection: perspective({ fovYDegrees: 40, aspect: 1, near: 0.1, far: 50 }),
    };
    return expectLikeReference(
      { width: 200, height: 200, camera, cull: 'none', objects },
      { clipPlanes: planes(clips), cutaway: planes(cuts), cap, eye },
    );
  },
);
