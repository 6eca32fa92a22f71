import { describe, expect, it } from 'vitest';
import {
  identity,
  lookAt,
  multiply,
  orthographic,
  rotation,
  scaling,
  translation,
} from '../reference/matrices.ts';
import { box, icosphere, planeGrid, separateTriangles } from '../reference/shapes.ts';
import { vectorAt } from '../reference/vectors.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw } from '../support/draw.ts';
import { colorAt, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import { busyScene } from '../support/scenes.ts';

const SIDE = 256;
const PIXELS_PER_UNIT = 128;
const projection = orthographic({ left: -1, right: 1, bottom: -1, top: 1, near: -20, far: 20 });

function seenFrom(eye, objects) {
  const view = eye ? lookAt(eye, [0, 0, 0], [0, 1, 0]) : identity();
  return { width: SIDE, height: SIDE, cull: 'none', camera: { view, projection }, objects };
}

/** Visible lines are red and hidden ones green, all a pixel wide, so that a channel's sum is a length. */
const red = { color: 'red', widthPixels: 1 };
const look = {
  style: 'drawing',
  background: 'black',
  lines: { silhouette: red, crease: red, border: red, material: red, cut: red },
  hiddenLines: { color: 'lime' },
};

function inkOf({ pixels }): number[] {
  return [0, 1, 2].map((channel) =>
    pixels.reduce((sum, value, i) => sum + (i % 4 === channel ? value / 255 : 0), 0),
  );
}

function expectNear(actual: number, expected: number, share: number): void {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(share);
}

/** A flat polygon of the plane z = 0. */
function disc(radius: number, sides: number) {
  const rim = (i) => [
    radius * Math.cos((2 * Math.PI * (i % sides)) / sides),
    radius * Math.sin((2 * Math.PI * (i % sides)) / sides),
    0,
  ];
  return separateTriangles(Array.from({ length: sides }, (_, i) => [[0, 0, 0], rim(i), rim(i + 1)]).flat());
}

const wall = {
  ...planeGrid({ width: 30, height: 30, columns: 1, rows: 1 }),
  transform: translation([0, 0, 1]),
};

describe('a unit cube in isometric view', () => {
  const cube = box([1, 1, 1]);
  const edge = Math.sqrt(2 / 3) * PIXELS_PER_UNIT;

  it.each([
    ['dashed', (3 * 5) / 8],
    ['faint', 3],
    ['none', 0],
  ])('shows 9 edges, and its hidden ones %s', async (hidden, hiddenEdges) => {
    const [visibleInk, hiddenInk] = inkOf(await draw(seenFrom([1, 1, 1], [cube]), { ...look, hidden }));
    expectNear(visibleInk, 9 * edge, 0.02);
    expect(Math.abs(hiddenInk - hiddenEdges * edge)).toBeLessThanOrEqual(0.06 * hiddenEdges * edge);
  });

  it('has 6 silhouettes and 3 creases, each class in its own colour and width', async () => {
    const lines = { silhouette: { color: 'red', widthPixels: 3 }, crease: { color: 'blue', widthPixels: 2 } };
    const [outline, , creases] = inkOf(
      await draw(seenFrom([1, 1, 1], [cube]), { ...look, hidden: 'none', lines }),
    );
    expectNear(outline, 6 * 3 * edge, 0.02);
    expectNear(creases, 3 * 2 * edge, 0.04);
  });

  it('has no creases at a crease angle of 90 degrees', async () => {
    const [visibleInk, hiddenInk] = inkOf(
      await draw(seenFrom([1, 1, 1], [cube]), { ...look, creaseAngleDegrees: 90 }),
    );
    expectNear(visibleInk, 6 * edge, 0.02);
    expect(hiddenInk).toBe(0);
  });

  it('is the same unwelded', async () => {
    const soup = separateTriangles(Array.from(cube.indices, (i) => vectorAt(cube.positions, i)));
    expectSameFrame(
      await draw(seenFrom([1, 1, 1], [soup]), look),
      await draw(seenFrom([1, 1, 1], [cube]), look),
    );
  });
});

describe('a smooth sphere', () => {
  it.each(['none', 'back'])('is one unbroken circle, with cull %s', async (cull) => {
    const frame = await draw(seenFrom([1, 2, 3], [icosphere({ subdivisions: 5, radius: 0.75 })]), {
      ...look,
      cull,
    });
    const radius = 0.75 * PIXELS_PER_UNIT;
    expectEveryPixel(frame, (x, y) => {
      const offset = Math.abs(Math.hypot(x + 0.5 - SIDE / 2, y + 0.5 - SIDE / 2) - radius);
      const [ink] = colorAt(frame, x, y);
      return (offset > 1.2 && ink > 0 && 'has stray ink') || (offset < 0.3 && ink < 128 && 'is a gap');
    });
  });
});

describe('dashes', () => {
  const lengthsOfRuns = (states: boolean[]) =>
    states
      .map(Number)
      .join('')
      .match(/1+|0+/g)
      .slice(1, -1)
      .map((run) => run.length);

  it.each([60, 3000])('run on evenly round a foreshortened circle of %i edges', async (sides) => {
    const ellipse = { ...disc(0.9, sides), transform: rotation([1, 0, 0], Math.PI / 3) };
    const hiddenLines = { color: 'lime', widthPixels: 3, dashPixels: 10, gapPixels: 10 };
    const frame = await draw(seenFrom(undefined, [wall, ellipse]), { ...look, hiddenLines });
    const [a, b] = [0.9 * PIXELS_PER_UNIT, 0.45 * PIXELS_PER_UNIT];
    const states = [];
    for (let t = 0; t < 2 * Math.PI; t += 1 / Math.hypot(a * Math.sin(t), b * Math.cos(t))) {
      states.push(
        colorAt(frame, Math.floor(SIDE / 2 + a * Math.cos(t)), Math.floor(SIDE / 2 + b * Math.sin(t)))[1] >
          128,
      );
    }
    const runs = lengthsOfRuns(states);
    expect(runs.length).toBeGreaterThan(50);
    // A loop's length is no whole number of periods, so it has one joint.
    expect(runs.filter((run) => Math.abs(run - 10) > 2).length).toBeLessThanOrEqual(2);
  });

  it('of lines that coincide do not fill one another in', async () => {
    const circle = (i) => ({
      ...disc(0.9, 50),
      transform: multiply(translation([0, 0, -i]), rotation([0, 0, 1], (2 * Math.PI * 7 * i) / 50)),
    });
    const [, hiddenInk] = inkOf(await draw(seenFrom(undefined, [wall, ...[0, 1, 2, 3].map(circle)]), look));
    expectNear(hiddenInk, (5 / 8) * 2 * Math.PI * 0.9 * PIXELS_PER_UNIT, 0.05);
  });
});

describe.each([0, 30, 60, 80, 87])('at %i degrees from the view axis', (degrees) => {
  const turn = multiply(rotation([0, 0, 1], 0.3), rotation([0, 1, 0], (degrees * Math.PI) / 180));
  const sheet = { ...planeGrid({ width: 400, height: 400, columns: 1, rows: 1 }), transform: turn };
  const stretch = 1 / Math.cos((degrees * Math.PI) / 180);
  const patch = (height) => ({
    ...disc(0.8, 40),
    transform: multiply(turn, translation([0, 0, height]), scaling([stretch, 1, 1])),
  });

  it('a line on a surface does not stitch through it', async () => {
    const [visibleInk, hiddenInk] = inkOf(await draw(seenFrom(undefined, [sheet, patch(0)]), look));
    expectNear(visibleInk, 2 * Math.PI * 0.8 * PIXELS_PER_UNIT, 0.03);
    expect(hiddenInk).toBe(0);
  });

  it('a line does not show through a wall an eighth of a pixel thick', async () => {
    const [visibleInk, hiddenInk] = inkOf(await draw(seenFrom(undefined, [sheet, patch(-1 / 1024)]), look));
    expect(visibleInk).toBe(0);
    expect(hiddenInk).toBeGreaterThan(300);
  });
});

describe('feature edges', () => {
  const busy = busyScene();

  it('lie over the shading, which is otherwise unchanged', async () => {
    const scene = seenFrom([1, 2, 3], [box([1, 1, 1])]);
    const [lines, shaded] = [await draw(scene, look), await draw(scene, { background: 'black' })];
    const frame = await draw(scene, { ...look, style: 'shaded', featureEdges: true });
    expectEveryPixel(frame, (x, y) => {
      const [ink, shown, plain] = [lines, frame, shaded].map((each) => colorAt(each, x, y));
      if (ink[0] > 250) return shown[2] > 5 && 'has no line';
      return ink[0] + ink[1] === 0 && shown.join() !== plain.join() && 'has changed';
    });
  });

  it.each(ATOMICS_PATHS)(
    'are the same in parts and heaps, with queues too small, on the %s path',
    async (atomics) => {
      const queues = { clustersPerBatch: 7, firstCapacities: { featureEdges: 1, linePieces: 1 } };
      const cramped = await draw(busy, look, { atomics, tuning: { queues, heapBytes: 1 << 15 } });
      expect(cramped.stats.redraws).toBeGreaterThan(1);
      expectSameFrame(cramped, await draw(busy, look));
    },
  );

  it.each(['dashed', 'none'])('lose nothing to culling, with hidden lines %s', async (hidden) => {
    const off = {
      objects: false,
      clusters: false,
      cones: false,
      outcodes: false,
      samples: false,
      occlusion: false,
    };
    const drawn = (cullingTests) => draw(busy, { ...look, hidden, cull: 'back', cullingTests });
    expectSameFrame(await drawn({ occlusion: true }), await drawn(off));
  });
});
