import { describe, expect, it } from 'vitest';
import {
  applyRow,
  identity,
  multiply,
  rotation,
  rowOf,
  transformPoint,
  translation,
} from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere, planeGrid } from '../reference/shapes.ts';
import { add, dot, scale, subtract, vectorAt } from '../reference/vectors.ts';
import { draw } from '../support/draw.ts';
import { colorAt, colorFault, expectEveryPixel, objectAt } from '../support/frames.ts';
import { asFloor, photograph } from '../support/scenes.ts';

/** White lines on black surfaces and a black background: a pixel's red is its ink. */
const INK = { background: 'black', lineColor: 'white', headlight: 0, ambient: 0, depthCue: false };
const LINE_STYLES = ['wire', 'hidden-line', 'shaded-wire'];
const SIZE = { width: 160, height: 120 };

const inkAt = (frame, x: number, y: number) => frame.pixels[4 * (y * frame.width + x)] / 255;

/** Marks the diagonals of a shape that is made of split quads. */
const asQuads = (shape) => ({
  ...shape,
  innerEdges: Array.from({ length: shape.indices.length / 3 }, (_, triangle) =>
    triangle % 2 ? 0b001 : 0b100,
  ),
});

/** The ends in the world of each edge that is not an inner one, once for each triangle that has it. */
function edgesOf({ positions, indices, innerEdges, transform = identity() }) {
  const corner = (at: number) => transformPoint(transform, vectorAt(positions, indices[at]));
  return Array.from(indices, (_, at) => at)
    .filter((at) => !((innerEdges?.[Math.floor(at / 3)] >> (at % 3)) & 1))
    .map((at) => [corner(at), corner(at % 3 === 2 ? at - 2 : at + 1)]);
}

/** The part of each edge between the near and far planes, as two [pixel x, pixel y, 0]. */
function project({ camera, width, height }, edges) {
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => rowOf(multiply(camera.projection, camera.view), row));
  return edges.flatMap(([a, b]) => {
    let [from, to] = [0, 1];
    for (const plane of [z, w.map((entry, i) => entry - z[i])]) {
      const [atA, atB] = [applyRow(plane, a), applyRow(plane, b)];
      if (atA < 0 && atB < 0) return [];
      if (atA < 0) from = Math.max(from, atA / (atA - atB));
      if (atB < 0) to = Math.min(to, atA / (atA - atB));
    }
    const ends = [from, to].map((share) => add(a, scale(subtract(b, a), share)));
    const ndc = (row, end) => applyRow(row, end) / applyRow(w, end);
    return [ends.map((end) => [((1 + ndc(x, end)) * width) / 2, ((1 - ndc(y, end)) * height) / 2, 0])];
  });
}

function distanceTo(segments, x: number, y: number): number {
  let leastSquared = Infinity;
  for (const { 0: a, 1: b } of segments) {
    const alongX = b[0] - a[0];
    const alongY = b[1] - a[1];
    const offsetX = x + 0.5 - a[0];
    const offsetY = y + 0.5 - a[1];
    const share = (offsetX * alongX + offsetY * alongY) / (alongX ** 2 + alongY ** 2);
    const nearest = Math.min(1, Math.max(0, share || 0));
    leastSquared = Math.min(
      leastSquared,
      (offsetX - nearest * alongX) ** 2 + (offsetY - nearest * alongY) ** 2,
    );
  }
  return Math.sqrt(leastSquared);
}

/**
 * Each pixel has the ink of a line one pixel wide along the nearest of the edges. Within
 * `stubPixels` of where a hidden edge meets them, it may have more.
 */
function expectOnlyEdges(scene, frame, edges, { hiddenEdges = [], stubPixels = 2.5 } = {}) {
  const segments = project(scene, edges);
  const hidden = project(scene, hiddenEdges);
  let inked = 0;
  expectEveryPixel(frame, (x, y) => {
    const distance = distanceTo(segments, x, y);
    const [ink, expected] = [inkAt(frame, x, y), Math.max(0, 1 - distance)];
    inked += expected;
    if (ink > expected && distance < stubPixels && distanceTo(hidden, x, y) < 1) return false;
    return Math.abs(ink - expected) > 0.03 && `has ink ${ink.toFixed(2)}, not ${expected.toFixed(2)}`;
  });
  expect(inked).toBeGreaterThan(20);
}

/** A flat scene with one line: the first edge of a triangle whose others are inner edges. */
function loneLine(from, to, side = 64) {
  const apex = [from[0] + (to[1] - from[1]) / 2, from[1] - (to[0] - from[0]) / 2, from[2]];
  const scene = flatScene([[from, to, apex]], 'none', side);
  return { ...scene, objects: [{ ...scene.objects[0], innerEdges: [0b110] }] };
}

describe.each(LINE_STYLES)('a line of the %s style', (style) => {
  it.each([0.25, 1, 1.5, 4, 11])(
    'has the ink of a width of %f pixels, at any angle and length',
    async (width) => {
      for (const [turn, length] of [
        [0, 200],
        [0.3, 15],
        [0.7, 340],
        [1.2, 40],
        [Math.PI / 2, 100],
        [2.5, 15],
        [4.2, 90],
      ]) {
        const reach = [(Math.cos(turn) * length) / 2, (Math.sin(turn) * length) / 2, 0];
        const middle = [144.3, 143.9, 5];
        const scene = loneLine(subtract(middle, reach), add(middle, reach), 288);
        const { pixels } = await draw(scene, { ...INK, style, lineWidthPixels: width });
        let ink = 0;
        for (let at = 0; at < pixels.length; at += 4) ink += pixels[at] / 255;
        // The round ends add a disc, which a few samples measure only roughly.
        const area = width * length + (Math.PI * width ** 2) / 4;
        expect(Math.abs(ink - area), `ink ${ink}, area ${area}, turn ${turn}`).toBeLessThan(
          0.03 * area + 0.5 * width,
        );
      }
    },
  );

  it.each([0, 0.25, 0.5])('shares its ink between two rows when it lies %f pixel off one', async (offset) => {
    const frame = await draw(loneLine([4, 30.5 + offset, 5], [60, 30.5 + offset, 5]), { ...INK, style });
    [0, 1 - offset, offset, 0].forEach((ink, row) => {
      expect(inkAt(frame, 20, 29 + row)).toBeCloseTo(ink, 2);
    });
  });

  describe.each([
    ['the near plane', [-2, -1, -4, 2, -1.5, -5, 0.1, 0.3, -0.5], { near: 2 }],
    ['the far plane', [-2, -1, -4, 2, -1.5, -5, 1, 4, -12], { far: 8 }],
    ['the eye plane', [-1, -1, -4, 2, 0.5, -5, 0.5, -1, 3], {}],
    ['the guard band', [-1, -1, -4, -0.5, 1, -5, 9000, 300, -3], {}],
  ])('on a triangle cut by %s', (_, positions, planes) => {
    it('follows the true edges, and no edge that clipping made', async () => {
      const scene = photograph([{ positions, indices: [0, 1, 2] }], { ...SIZE, ...planes });
      const frame = await draw(scene, { ...INK, style });
      expectOnlyEdges(scene, frame, edgesOf(scene.objects[0]));
    });
  });

  it.each([2, 12])('is left out along the inner edges of a grid of %i quads a side', async (cells) => {
    const grid = planeGrid({ columns: cells, rows: cells });
    for (const object of [grid, asQuads(grid)]) {
      const scene = photograph([object], { width: 96, height: 96, eye: [0.4, 0.3, 2.2] });
      expectOnlyEdges(scene, await draw(scene, { ...INK, style }), edgesOf(object));
    }
  });
});

describe.each([0, 1, 2, 3, 4, 5])('a cube in pose %i', (seed) => {
  const random = new Random(seed);
  const transform = multiply(translation([0, 0, -4.5]), rotation(random.point(1), random.between(0.5, 2.5)));
  const cube = { ...asQuads(box()), transform };
  const scene = photograph([cube], SIZE);
  // Each side has four edges, and faces the eye if the way out through its middle leads towards it.
  const centre = transformPoint(transform, [0, 0, 0]);
  const sides = [0, 1, 2, 3, 4, 5].map((side) => edgesOf(cube).slice(4 * side, 4 * side + 4));
  const facesEye = (edges) => {
    const middle = scale(edges.flat().reduce(add), 1 / 8);
    return dot(subtract(middle, centre), middle) < 0;
  };

  it.each([
    ['hidden-line', 'none'],
    ['hidden-line', 'back'],
    ['shaded-wire', 'none'],
  ])('shows exactly its visible edges in %s, with cull %s', async (style, cull) => {
    const hiddenEdges = cull === 'none' ? sides.filter((side) => !facesEye(side)).flat() : [];
    expectOnlyEdges(scene, await draw(scene, { ...INK, style, cull }), sides.filter(facesEye).flat(), {
      hiddenEdges,
    });
  });

  it('shows all twelve edges in wire, whatever is culled', async () => {
    expectOnlyEdges(scene, await draw(scene, { ...INK, style: 'wire', cull: 'back' }), sides.flat());
  });
});

describe('hidden lines', () => {
  it.each([0, 1, 2])('leave no gap along the hollow edges of a room, in view %i', async (seed) => {
    const room = asQuads(box([4, 3, 5]));
    const scene = photograph([room], { ...SIZE, eye: new Random(seed).point(1), target: [2, 1.5, 2.5] });
    expectOnlyEdges(scene, await draw(scene, { ...INK, style: 'hidden-line' }), edgesOf(room));
  });

  it('do not show through a dense surface', async () => {
    const shell = icosphere({ subdivisions: 5, bumpiness: 0.002 });
    const objects = [
      { ...shell, innerEdges: new Uint8Array(shell.indices.length / 3).fill(0b111) },
      icosphere({ subdivisions: 3, radius: 0.9 }),
    ];
    const scene = photograph(objects, { ...SIZE, eye: [1, 1, 2] });
    const frame = await draw(scene, { ...INK, style: 'hidden-line' });
    expectEveryPixel(frame, (x, y) => inkAt(frame, x, y) > 0 && 'has ink');
    expect(inkAt(await draw(scene, { ...INK, style: 'wire' }), 80, 60)).toBeGreaterThan(0);
  });

  it.each([1, 0.2, 0.03])('leave no gap along the edges of a floor %f below the eye', async (drop) => {
    const floor = {
      ...asQuads(planeGrid({ width: 6, height: 6, columns: 6, rows: 6 })),
      transform: asFloor(-drop),
    };
    for (const x of [0.13, 0.9, 2.2]) {
      const scene = photograph([floor], { ...SIZE, eye: [x, 0, 3.5] });
      expectOnlyEdges(scene, await draw(scene, { ...INK, style: 'hidden-line' }), edgesOf(floor));
    }
  });

  it.each([
    ['far in front of', 2],
    ['just in front of', 4.9995],
  ])('stop within a pixel of the border of a surface %s them', async (_, depth) => {
    const line = loneLine([4, 30.5, 5], [60, 30.5, 5]);
    const [screen] = flatScene([rectangle(20, 10, 40, 50, depth)]).objects;
    const objects = [...line.objects, { ...screen, innerEdges: [7, 7] }];
    const frame = await draw({ ...line, objects }, { ...INK, style: 'hidden-line' });
    const inks = (from: number, to: number) =>
      new Set(Array.from({ length: to - from }, (_, i) => inkAt(frame, from + i, 30)));
    expect([inks(4, 19), inks(21, 39), inks(41, 60)]).toEqual([new Set([1]), new Set([0]), new Set([1])]);
  });

  it.each(['before', 'after'])(
    'show the outline of a patch that lies on a surface, added %s it',
    async (order) => {
      const scene = flatScene(
        [rectangle(-9, -9, 80, 80, 5), rectangle(20.5, 10.5, 40.5, 50.5, 5)],
        'none',
        64,
      );
      const [sheet, patch] = scene.objects.map((object) => ({ ...object, innerEdges: [0b001, 0b100] }));
      const objects = order === 'before' ? [patch, sheet] : [sheet, patch];
      expectOnlyEdges(
        scene,
        await draw({ ...scene, objects }, { ...INK, style: 'hidden-line' }),
        edgesOf(patch),
      );
    },
  );
});

describe('the colour of lines', () => {
  // The depth at the middle of column x is 2 + x / 10.
  const receding = loneLine([0.5, 30.5, 2], [60.5, 30.5, 8]);
  const expectAlongLine = (frame, colorAtDepth) =>
    expectEveryPixel(
      frame,
      (x, y) => y === 30 && x <= 60 && colorFault(colorAt(frame, x, y), colorAtDepth(2 + x / 10)),
    );

  it('fades in wire from the nearest of the scene to the farthest, by default', async () => {
    const frame = await draw(receding, { style: 'wire', background: 'black' });
    expectAlongLine(frame, (depth) => Array(3).fill(1 - (0.8 * (depth - 2)) / 6));
  });

  it('takes on that of the fog', async () => {
    const fog = { start: 2, end: 8, color: 'blue' };
    const frame = await draw(receding, { ...INK, style: 'hidden-line', lineColor: 'red', fog });
    expectAlongLine(frame, (depth) => [1 - (depth - 2) / 6, 0, (depth - 2) / 6]);
  });

  it('is whole on a transparent background, where coverage becomes alpha', async () => {
    const look = { style: 'hidden-line', lineColor: 'red', background: 'transparent' };
    const frame = await draw(loneLine([4, 30.9, 5], [60, 30.9, 5]), look);
    expect(colorFault(colorAt(frame, 20, 31), [1, 0, 0, 0.4])).toBe(false);
    expect(colorAt(frame, 20, 25)).toEqual([0, 0, 0, 0]);
  });

  it('lies over the shaded picture in shaded-wire, which is otherwise unchanged', async () => {
    const scene = photograph([box()], { eye: [2, 3, 4] });
    const [shaded, lines] = [await draw(scene), await draw(scene, { ...INK, style: 'hidden-line' })];
    const frame = await draw(scene, { style: 'shaded-wire', lineColor: 'red' });
    expectEveryPixel(frame, (x, y) => {
      const ink = inkAt(lines, x, y);
      const expected = colorAt(shaded, x, y).map(
        (value, i) => (value / 255) * (1 - ink) + [1, 0, 0, 1][i] * ink,
      );
      return objectAt(frame, x, y) !== objectAt(shaded, x, y)
        ? 'has another id'
        : colorFault(colorAt(frame, x, y), expected, 1.5);
    });
  });
});
