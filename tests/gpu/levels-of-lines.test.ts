// Levels of detail for feature edges, lines and points.

import { describe, expect, it } from 'vitest';
import { buildLevels, createMesh, type MeshSource, Scene } from 'zmin';
import { lookAt, orthographic, translation } from '../reference/matrices.ts';
import { Random } from '../reference/random.ts';
import { icosphere, planeGrid } from '../reference/shapes.ts';
import { vectorAt } from '../reference/vectors.ts';
import { type DrawnFrame, type Look, openRenderer, readFrame } from '../support/draw.ts';
import { coveredPixels, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import { warped } from '../support/mesh-kinds.ts';

const SIDE = 128;
const SIZE = { width: SIDE, height: SIDE };
const PIXELS_PER_UNIT = 50;
const HALF = SIDE / 2 / PIXELS_PER_UNIT;
const projection = orthographic({ left: -HALF, right: HALF, bottom: -HALF, top: HALF, near: -9, far: 9 });
const camera = { view: lookAt([0, 0, 1], [0, 0, 0], [0, 1, 0]), projection };
const ALL = { lodError: 1, lodScope: 'all' } as const;

async function painterOf(source: MeshSource, { levelsOfDetail = true } = {}) {
  const [renderer, scene] = [await openRenderer(SIZE), new Scene()];
  const mesh = await createMesh(source, { levelsOfDetail });
  const node = scene.add(mesh);
  const paint = (look: Look, from = camera): Promise<DrawnFrame> => {
    renderer.render(scene, { camera: from, background: 'black', ...look });
    return readFrame(renderer);
  };
  return { paint, mesh, node, scene };
}

/** Of a pixel's centre, in pixels from the middle of the picture, with y up. */
function placeOf(x: number, y: number): [number, number] {
  return [x + 0.5 - SIDE / 2, SIDE / 2 - y - 0.5];
}

/** Points all over the unit disc, red on the left and green on the right. */
function discOfPoints(count: number) {
  const random = new Random(5);
  const positions = new Float32Array(3 * count);
  const colors = new Float32Array(4 * count);
  for (let i = 0; i < count; ) {
    const [x, y] = random.point(1);
    if (Math.hypot(x, y) > 1) continue;
    positions.set([x, y, 0], 3 * i);
    colors.set([Number(x < 0), Number(x >= 0), 0, 1], 4 * i++);
  }
  return { positions, colors, points: Uint32Array.from({ length: count }, (_, i) => i) };
}

/** The unit circle. */
function circleOfLines(count: number) {
  const turns = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count);
  return {
    positions: turns.flatMap((turn) => [Math.cos(turn), Math.sin(turn), 0]),
    lines: turns.flatMap((_, i) => [i, (i + 1) % count]),
  };
}

const cloud = discOfPoints(100_000);

describe('points', () => {
  it.each([1, 3])('at an error of %i cover their disc, in their own places and colours', async (lodError) => {
    const radius = lodError + 1;
    const { paint } = await painterOf(cloud);
    const frame = await paint({ ...ALL, lodError, pointSizePixels: 2 * radius });
    expect(frame.stats.clusters.drawn).toBeLessThan(frame.stats.clusters.total / (2 * lodError));
    expectEveryPixel(SIZE, (x, y, pixel) => {
      const [across, up] = placeOf(x, y);
      const point = frame.ids[2 * pixel + 1];
      if (point < 0) return Math.hypot(across, up) < PIXELS_PER_UNIT && 'is a hole';
      const [pointX, pointY] = vectorAt(cloud.positions, point).map((value) => value * PIXELS_PER_UNIT);
      if (Math.hypot(pointX - across, pointY - up) > radius + 0.01) return `is far from point ${point}`;
      const [red, green] = frame.pixels.subarray(4 * pixel);
      return red > green !== pointX < 0 && 'has the colour of the other half';
    });
  });

  it('cost by the pixels, however many they are', async () => {
    const drawn = [];
    for (const source of [discOfPoints(25_000), cloud]) {
      const { paint } = await painterOf(source);
      drawn.push((await paint({ ...ALL, lodError: 4 })).stats.clusters.candidates);
    }
    expect(drawn[1]).toBeLessThan(2 * drawn[0]);
  });

  it('that lie alone are kept', async () => {
    const positions = cloud.positions.slice();
    positions.set([1.21, 1.21, 0], 3 * 777);
    const { paint } = await painterOf({ ...cloud, positions });
    // That is 60.5 pixels to the right and up.
    expect((await paint({ ...ALL, lodError: 4 })).ids[2 * (3 * SIDE + 124) + 1]).toBe(777);
  });

  it('in one place become one cluster', async () => {
    const { paint } = await painterOf({
      positions: new Float32Array(15_000),
      points: cloud.points.slice(0, 5000),
    });
    const frame = await paint({ ...ALL, pointSizePixels: 2 });
    expect([frame.stats.clusters.drawn, coveredPixels(frame)]).toEqual([1, 4]);
  });

  it('are exact unless asked, and thin out as soon as their mesh gains levels', async () => {
    const { paint, mesh } = await painterOf(cloud, { levelsOfDetail: false });
    const exact = await paint({});
    expectSameFrame(await paint(ALL), exact);
    await buildLevels(mesh);
    expect((await paint(ALL)).stats.clusters.drawn).toBeLessThan(exact.stats.clusters.drawn / 2);
    expectSameFrame(await paint({ lodError: 4 }), exact);
    expectSameFrame(await paint({ lodScope: 'all' }), exact);
  });
});

describe('lines', () => {
  it.each([1, 3])('at an error of %i draw their circle without a gap', async (lodError) => {
    const { paint } = await painterOf(circleOfLines(40_000));
    const { depth, stats } = await paint({ ...ALL, lodError, lineWidthPixels: 2 });
    expect(stats.clusters.drawn).toBeLessThan(stats.clusters.total / 10);
    const isCovered = (pixel: number): boolean => depth[pixel] !== Infinity;
    expectEveryPixel(SIZE, (x, y, pixel) => {
      const distance = Math.abs(Math.hypot(...placeOf(x, y)) - PIXELS_PER_UNIT);
      if (isCovered(pixel)) return distance > lodError + 1.5 && 'is off the circle';
      return lodError === 1 && distance < 0.25 && 'is a gap';
    });
  });
});

it('a mesh of triangles, lines and points has levels for all three', async () => {
  const ball = icosphere({ subdivisions: 4, radius: 0.4 });
  const circle = circleOfLines(10_000);
  const dots = discOfPoints(20_000).positions.map((value, i) => 0.15 * value + (i % 3 === 0 ? 0.7 : 0));
  const [firstOfLines, firstOfPoints] = [ball.positions.length / 3, ball.positions.length / 3 + 10_000];
  const { paint } = await painterOf({
    positions: [...Array.from(ball.positions), ...circle.positions, ...dots],
    indices: ball.indices,
    lines: circle.lines.map((vertex) => firstOfLines + vertex),
    points: cloud.points.slice(0, 20_000).map((vertex) => firstOfPoints + vertex),
  });
  for (const featureEdges of [false, true]) {
    const { ids, stats } = await paint({ ...ALL, featureEdges, lineWidthPixels: 3, pointSizePixels: 4 });
    expect(stats.clusters.drawn).toBeLessThan(stats.clusters.total / 5);
    const kindAt = (x: number): string => {
      const number = ids[2 * ((SIDE / 2) * SIDE + SIDE / 2 + x * PIXELS_PER_UNIT) + 1];
      return ['none', 'triangle', 'line', 'point'][
        [0, 5120, 15_120].filter((first) => number >= first).length
      ];
    };
    expect([-1, -0.5, 0, 0.7].map(kindAt)).toEqual(['line', 'none', 'triangle', 'point']);
  }
});

describe('a drawing', () => {
  const pen = (color: string) => ({ color, widthPixels: 1 });
  const lines = { silhouette: pen('red'), crease: pen('lime'), border: pen('blue') };
  const drawing = { style: 'drawing', lines, hidden: 'none' } as const;

  /** The lengths in units of silhouettes, creases and borders, each within a twentieth. */
  function expectLengths({ pixels, stats }: DrawnFrame, expected: number[]): void {
    expect(stats.clusters.drawn).toBeLessThan(stats.clusters.total / 5);
    for (const [channel, length] of expected.entries()) {
      const ink = pixels.reduce((sum, value, i) => sum + (i % 4 === channel ? value / 255 : 0), 0);
      const found = ink / PIXELS_PER_UNIT;
      expect(Math.abs(found - length), `${found} in channel ${channel}`).toBeLessThanOrEqual(length / 20);
    }
  }

  const ball = icosphere({ subdivisions: 5 });
  const sheet = planeGrid({ columns: 100, rows: 100 });
  /** Two slopes that meet at 53 degrees along x = 0. */
  const roof = warped(sheet, ([x, y]) => [x, y, -Math.abs(x) / 2]);

  it.each([1, 4])('of a ball is its outline, with no crease at an error of %i', async (lodError) => {
    const { paint } = await painterOf(ball);
    const frame = await paint({ ...drawing, ...ALL, lodError, creaseAngleDegrees: 10 });
    expectLengths(frame, [2 * Math.PI, 0, 0]);
    // A facet sinks by the error, and its tilt moves the silhouette inwards by as much again.
    expectEveryPixel(SIZE, (x, y, pixel) => {
      const distance = Math.abs(Math.hypot(...placeOf(x, y)) - PIXELS_PER_UNIT);
      return frame.pixels[4 * pixel] > 0 && distance > 2 * lodError + 1 && 'is off the outline';
    });
  });

  it.each([
    [50, 2],
    [56, 0],
  ])('of a roof at a crease angle of %i has its border, and a ridge of %i', async (angle, ridge) => {
    const { paint } = await painterOf(roof);
    expectLengths(await paint({ ...drawing, ...ALL, creaseAngleDegrees: angle }), [0, ridge, 8]);
  });

  it('is exact unless asked, also after one that was not', async () => {
    const { paint } = await painterOf(ball);
    const exact = await paint(drawing);
    expect((await paint({ ...drawing, ...ALL, lodError: 4 })).pixels).not.toEqual(exact.pixels);
    expectSameFrame(await paint({ ...drawing, lodError: 4 }), exact);
  });

  it('has the edges of a mesh that joins the scene later', async () => {
    const { paint, node, scene } = await painterOf(ball);
    await paint({ ...drawing, ...ALL });
    node.transform = translation([9, 0, 0]);
    scene.add(await createMesh(roof));
    expectLengths(await paint({ ...drawing, ...ALL }), [0, 2, 8]);
  });
});
