import { describe, expect, test } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { drawSheet } from 'zmin/drawing';
import { scaling } from '../reference/matrices.ts';
import { box } from '../reference/shapes.ts';
import { boxAt, boxOf, groupOf, pixelsIn, polylinesIn, sceneOf, segmentsIn } from './support.ts';
import { ring, tube } from './turned-parts.ts';

const textsIn = (markup) => Array.from(markup.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);
const circlesIn = (markup) =>
  Array.from(markup.matchAll(/<circle cx="(.*?)" cy="(.*?)" r="(.*?)"/g), ([, ...values]) =>
    values.map(Number),
  );
const radiiIn = (markup) =>
  circlesIn(markup)
    .map(([, , radius]) => radius)
    .sort((a, b) => a - b);
const sizeOf = ([left, top, right, bottom]) => [right - left, bottom - top];
const near = (values) => values.map((value) => expect.closeTo(value, 2));
const FRONT = { views: ['front'], scale: 1 };

describe('the unit', async () => {
  const mesh = await createMesh(box([4.9, 2, 2]));
  const modelIn = (unit) => ({ name: 'truck', root: { name: 'truck', mesh, children: [] }, unit });
  const legendOf = (placed, options = {}) => {
    const scene = new Scene();
    for (const [unit, transform] of placed) scene.add(modelIn(unit), { transform });
    return /Scale .*?, unit \w+/.exec(drawSheet(scene, options))[0];
  };

  test("is the model's, unless it is given or the model has been scaled", () => {
    expect(legendOf([['m']])).toBe('Scale 1:50, unit m');
    expect(legendOf([['m']], { unit: 'in' })).toBe('Scale 1:1, unit in');
    expect(legendOf([['m', scaling([1000, 1000, 1000])]])).toBe('Scale 1:50, unit mm');
  });

  test('must be given for models that differ in theirs', () => {
    expect(() => legendOf([['m'], ['in']])).toThrow('the models are in different units (m, in)');
  });
});

describe('views', async () => {
  const scene = await sceneOf([boxAt([0, 0, 0], [50, 30, 20])]);

  test('one alone has its true scale, on a page of its own size', () => {
    const svg = drawSheet(scene, { paper: 'fit', views: ['front'], scale: 0.5 });
    expect(svg).toContain('width="29mm" height="19mm" viewBox="0 0 29 19"');
    expect([boxOf(svg), textsIn(svg)]).toEqual([near([2, 2, 27, 17]), []]);
  });

  test.each([
    ['third-angle', 1],
    ['first-angle', -1],
  ])('in the %s stand round the front', (arrangement, sign) => {
    const views = ['front', 'left', 'right', 'top', 'bottom', 'back'];
    const svg = drawSheet(scene, { views, arrangement });
    const [front, ...others] = views
      .map((name) => boxOf(groupOf(svg, `view ${name}`)))
      .map(([a, b, c, d]) => [a + c, b + d]);
    const sides = others.map((centre) =>
      centre.map((value, axis) => Math.sign(Math.round(value - front[axis])) + 0),
    );
    expect(sides).toEqual([
      [-sign, 0],
      [sign, 0],
      [0, -sign],
      [0, sign],
      [1, 0],
    ]);
  });

  test('have their overall sizes and the lines of ISO 128, and the pictorial one nothing hidden', () => {
    const svg = drawSheet(scene);
    const sizes = ['front', 'top', 'right', 'iso'].map((name) =>
      textsIn(groupOf(svg, `notes ${name}`, 'dimensions')),
    );
    expect(sizes).toEqual([['50', '30'], ['50', '20'], ['20', '30'], []]);
    expect(groupOf(svg, 'view front', 'silhouette')).toContain('stroke-width="0.5"');
    expect(groupOf(svg, 'view front', 'hidden')).toContain(
      'stroke="#000000" stroke-width="0.25" stroke-dasharray="3 0.75"',
    );
    expect(pixelsIn(groupOf(svg, 'view iso', 'hidden'))).toBe(0);
    expect(
      pixelsIn(groupOf(drawSheet(scene, { hidden: 'dashed', scale: 1 }), 'view iso', 'hidden')),
    ).toBeCloseTo(100 * Math.sqrt(2 / 3), 1);
  });
});

describe('a section', async () => {
  // Three blocks in a row, of which the outer two have even ids, and a fourth across them all.
  const blocks = [-20, 0, 20].map((x) => boxAt([x, 0, 0], [20, 20, 40]));
  const scene = await sceneOf([...blocks, boxAt([0, 20, 0], [60, 20, 40]), boxAt([0, 0, -30], [5, 5, 5])]);
  const svg = drawSheet(scene, { sections: [[0, 0, -2, 20]], scale: 1 });
  const section = groupOf(svg, 'view section A');

  test('is a view of its own, and leaves the others whole', () => {
    expect(textsIn(groupOf(svg, 'notes section A'))).toEqual(['60', '40', 'A-A']);
    expect(sizeOf(boxOf(groupOf(svg, 'view top')))).toEqual(near([60, 52.5]));
    expect([groupOf(svg, 'view front', 'caps'), pixelsIn(groupOf(section, 'hidden'))]).toEqual(['', 0]);
  });

  test('has its line where the plane is seen edge on, with arrows the way that it looks', () => {
    const marks = groupOf(svg, 'notes top', 'cutting-line A');
    const [[start, end], ...rest] = polylinesIn(marks);
    // From above, the front is at the bottom. The plane is 10 behind it.
    const level = boxOf(groupOf(svg, 'view top'))[3] - 10;
    expect([start[1], end[1], textsIn(marks)]).toEqual([...near([level, level]), ['A', 'A']]);
    const heads = rest.filter((points) => points.length === 3);
    expect(heads.map(([tip, base]) => [tip[1], base[1] > level])).toEqual(
      Array(2).fill([expect.closeTo(level, 2), true]),
    );
  });

  test('gives each part a closed outline, and other hatching than its neighbours', () => {
    const outlines = polylinesIn(groupOf(section, 'cut'));
    expect(outlines.map((points) => [points.length, `${points[0]}` === `${points.at(-1)}`])).toEqual(
      Array(4).fill([5, true]),
    );
    const patterns = groupOf(section, 'caps')
      .split('data-object')
      .slice(1)
      .map((markup) => {
        const [[a, b], ...others] = segmentsIn(markup);
        const slope = Math.sign((b[1] - a[1]) * (b[0] - a[0]));
        const offsets = [...new Set(others.map(([[x, y]]) => (x - slope * y).toFixed(1)))]
          .map(Number)
          .sort((p, q) => p - q);
        return `${slope} ${Math.round((4 * (offsets.at(-1) - offsets[0])) / (offsets.length - 1))}`;
      });
    for (const [a, b] of [
      [0, 1],
      [1, 2],
      [0, 3],
      [1, 3],
      [2, 3],
    ])
      expect(patterns[a]).not.toBe(patterns[b]);
  });

  test('that no standard view sees edge on gets one that does', () => {
    const slanted = drawSheet(scene, {
      sections: [
        [1, 1, 1, 0],
        [1, 0, 0, 0],
      ],
      views: ['right'],
    });
    expect(textsIn(groupOf(slanted, 'notes auxiliary', 'cutting-line A'))).toEqual(['A', 'A']);
    expect(textsIn(groupOf(slanted, 'notes top', 'cutting-line B'))).toEqual(['B', 'B']);
  });

  test('must pass through the models', () => {
    expect(() => drawSheet(scene, { sections: [[1, 0, 0, 99]] })).toThrow('section A does not pass through');
  });
});

describe('what is seen end on', () => {
  const frontOf = async (objects, options = {}) =>
    drawSheet(await sceneOf(objects), { ...FRONT, ...options });

  test('is a circle with a centre mark and a diameter, however its parts were meshed', async () => {
    const svg = await frontOf([
      tube(ring(25, 37), ring(10, 20), 0, 8),
      tube(ring(10, 33, 0.1), ring(4, 16), -5, 20),
    ]);
    expect(radiiIn(groupOf(svg, 'view front'))).toEqual(near([4, 10, 25]));
    expect(pixelsIn(groupOf(svg, 'view front'))).toBe(0);
    expect(textsIn(groupOf(svg, 'notes front')).sort()).toEqual(['50', '50', 'FRONT', 'Ø20', 'Ø50', 'Ø8']);
    expect(sizeOf(boxOf(groupOf(svg, 'centres')))).toEqual(near([54, 54]));
  });

  test('is an arc where it is partly hidden', async () => {
    const svg = await frontOf([tube(ring(10, 48), ring(9, 6), 0, 5), boxAt([-15, 0, 10], [30, 30, 2])]);
    const arcs = ['visible', 'hidden'].map((name) =>
      /M\S+ (\S+)A10 10 0 . 1 \S+ ([\d.]+)/.exec(groupOf(svg, 'view front', name)),
    );
    // Angles run clockwise on the page: down the right half, and up the left.
    expect(arcs.map(([, from, to]) => to - from)).toEqual(near([20, -20]));
  });

  test('stays a hexagon, or keeps its flat', async () => {
    const flatted = ring(20, 120).map(([x, y]) => [Math.min(x, 20 * Math.cos(Math.PI / 15)), y]);
    const svg = await frontOf([tube(flatted, ring(10, 6), 0, 5)], { creaseAngleDegrees: 90 });
    expect(radiiIn(groupOf(svg, 'view front'))).toEqual([]);
    expect(svg).toMatch(/A20 20 0 1 1/);
    const straight = groupOf(svg, 'view front').replace(/<path d="[^"]*A.*/g, '');
    expect(pixelsIn(straight)).toBeCloseTo(60 + 40 * Math.sin(Math.PI / 15), 1);
  });

  test('stays a polygon if each side is a face of its own', async () => {
    const prism = tube(ring(20, 24), ring(5, 4), 0, 5);
    const sides = Array.from({ length: prism.indices.length / 3 }, (_, t) => (t < 48 ? (t >> 1) % 2 : 2));
    const svg = await frontOf([{ ...prism, source: { materials: [{}, {}, {}], materialIndices: sides } }]);
    expect(groupOf(svg, 'view front')).not.toMatch(/<circle|\dA/);
  });

  test('is as wide from the side as its circle', async () => {
    const svg = await frontOf([tube(ring(10, 13), ring(1, 4), 0, 30)], { views: ['front', 'top'] });
    expect(textsIn(groupOf(svg, 'notes top', 'dimensions'))).toEqual(['20', '30']);
  });
});
