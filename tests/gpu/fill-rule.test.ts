import { describe, expect, it } from 'vitest';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { planeGrid } from '../reference/shapes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw, drawWith, openRenderer } from '../support/draw.ts';
import { coveredPixels, expectEveryPixel, objectAt } from '../support/frames.ts';
import { photograph } from '../support/scenes.ts';

// A power of two, so that every coordinate here reaches the rasterizer exactly.
const SIDE = 64;
const SIZE = { width: SIDE, height: SIDE };

function edgeValues(corners, x: number, y: number): number[] {
  return corners.map(([ax, ay], i) => {
    const [bx, by] = corners[(i + 1) % 3];
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
  });
}

/** The top-left rule as geometry: a sample counts as moved a hair to the right, and far less down. */
function covers(corners, x: number, y: number): boolean {
  const [here, right, below] = [
    edgeValues(corners, x, y),
    edgeValues(corners, x + 1, y),
    edgeValues(corners, x, y + 1),
  ];
  return Math.abs(here.reduce((sum, value, i) => sum + Math.sign(value || right[i] || below[i]), 0)) === 3;
}

function wholeBetween(random: Random, least: number, greatest: number): number {
  return Math.floor(random.between(least, greatest + 1));
}

/** A triangle with a corner on a sample, from which two edges run through many more. */
function latticeTriangle(random: Random, stepPixels: number, steps: number) {
  const [x, y] = [wholeBetween(random, 16, 47) + 0.5, wholeBetween(random, 16, 47) + 0.5];
  const step = () => steps * wholeBetween(random, -stepPixels, stepPixels);
  return [[x, y, 5], ...[0, 1].map(() => [x + step(), y + step(), 5])];
}

describe.each(ATOMICS_PATHS)('on the %s path', (atomics) => {
  describe('the top-left rule', () => {
    it.each([4, 40])('gives a square of %i pixels its top and left sides only', async (side) => {
      const end = 2.5 + side;
      const frame = await draw(flatScene([rectangle(2.5, 2.5, end, end, 5)], 'back', SIDE), {}, { atomics });
      const isWithin = (pixel: number) => pixel >= 2 && pixel < 2 + side;
      expectEveryPixel(frame, (x, y, pixel) => {
        // The diagonal is a left edge of the first triangle.
        const expected = isWithin(x) && isWithin(y) ? Number(x < y) : -1;
        return frame.ids[2 * pixel + 1] !== expected && `does not show triangle ${expected}`;
      });
    });

    it.each([
      ['small', 'rasterized', 3, 2],
      ['large', 'large', 3, 12],
      ['huge', 'large', 3, 4000],
      ['clipped', 'clipped', 1, 2 ** 16],
    ])('decides samples on the edges and corners of %s triangles', async (_, counter, stepPixels, steps) => {
      const renderer = await openRenderer(SIZE, { atomics });
      const random = new Random(steps);
      let [counted, onEdges] = [0, 0];
      for (let round = 0; round < 40; round++) {
        const corners = latticeTriangle(random, stepPixels, steps);
        const frame = await drawWith(renderer, flatScene([corners], 'none', SIDE));
        counted += frame.stats.triangles[counter];
        expectEveryPixel(frame, (x, y) => {
          const isCovered = objectAt(frame, x, y) === 0;
          if (isCovered && edgeValues(corners, x + 0.5, y + 0.5).includes(0)) onEdges++;
          return isCovered !== covers(corners, x + 0.5, y + 0.5) && `in ${JSON.stringify(corners)}`;
        });
      }
      expect(counted).toBeGreaterThan(20);
      expect(onEdges).toBeGreaterThan(40);
    });

    it.each([4, 40, 10_000])('tells 1/256 pixel from nothing, on an edge of %i pixels', async (length) => {
      const coverage = async (left: number) => {
        const scene = flatScene([rectangle(left, 62 - length, 8, 62, 5)], 'none', SIDE);
        return objectAt(await draw(scene, {}, { atomics }), 4, 60);
      };
      const lefts = [4.5 - 1 / 256, 4.5, 4.5 + 1 / 256];
      expect(await Promise.all(lefts.map(coverage))).toEqual([0, 0, -1]);
    });
  });

  describe('one of two neighbours covers each sample', () => {
    /** Triangles that fill the view, every other one turned over: each cull mode leaves one of any two. */
    async function expectPartition(scene) {
      const indices = Array.from(scene.objects[0].indices);
      for (let at = 3; at < indices.length; at += 6)
        [indices[at], indices[at + 1]] = [indices[at + 1], indices[at]];
      const chequered = { ...scene, objects: [{ ...scene.objects[0], indices }] };
      const even = await draw(chequered, { cull: 'back' }, { atomics });
      const odd = await draw(chequered, { cull: 'front' }, { atomics });
      expectEveryPixel(scene, (x, y) => {
        const count = objectAt(even, x, y) + objectAt(odd, x, y) + 2;
        return count !== 1 && `is covered ${count} times`;
      });
      expect(Math.min(coveredPixels(even), coveredPixels(odd))).toBeGreaterThan(
        (scene.width * scene.height) / 8,
      );
      return even.stats.triangles;
    }

    it.each([5, 15, 30])('in a jittered grid of %i-pixel cells with corners on samples', async (cell) => {
      const random = new Random(cell);
      const cells = 2 * Math.ceil(SIDE / cell) + 2;
      const grid = planeGrid({ width: cells * cell, height: cells * cell, columns: cells, rows: cells });
      const positions = grid.positions.map((value, i) =>
        i % 3 === 2
          ? -random.between(2, 8)
          : Math.round(value) + 0.5 + wholeBetween(random, -cell / 5, cell / 5),
      );
      await expectPartition({ ...flatScene([], 'none', SIDE), objects: [{ ...grid, positions }] });
    });

    // From a tip on the middle sample, edges run through samples in sixteen directions.
    // biome-ignore format: a quarter turn a line
    const SPOKES = [
      [1, 0], [2, 1], [1, 1], [1, 3],
      [0, 1], [-1, 2], [-1, 1], [-3, 1],
      [-1, 0], [-3, -2], [-1, -1], [-1, -4],
      [0, -1], [2, -3], [1, -1], [5, -1],
    ];

    it.each([
      ['crosses the guard band', () => [1e5, -5]],
      ['ends on the eye plane', () => [2, 0]],
      ['ends behind the eye', () => [3, 4]],
      ['has clipped triangles beside whole ones', (spoke: number) => (spoke % 4 < 2 ? [20, -4] : [9, 1])],
    ])('in a fan that %s', async (_, rimAt) => {
      const rim = SPOKES.flatMap(([x, y], spoke) => {
        const [radius, z] = rimAt(spoke);
        return [x * radius, y * radius, z];
      });
      const indices = SPOKES.flatMap((_, spoke) => [0, spoke + 1, ((spoke + 1) % SPOKES.length) + 1]);
      const fan = { positions: Float32Array.of(0, 0, -5, ...rim), indices };
      const { clipped } = await expectPartition(photograph([fan], { width: 129, height: 129 }));
      expect(clipped).toBeGreaterThan(0);
    });
  });
});
