import { describe, expect, test } from 'vitest';
import { Scene } from 'zmin';
import { drawSheet, drawSvg } from 'zmin/drawing';
import { torus } from '../reference/shapes.ts';
import { boxAt, boxOf, drawn, groupOf, ISO, pixelsIn, sceneOf } from './support.ts';

const CUBE = boxAt([0, 0, 0]);
const tagOf = (markup) => markup.slice(0, markup.indexOf('>'));

describe('a view', () => {
  test('has its size as the viewBox, and both groups even when it is empty', () => {
    const svg = drawSvg(new Scene(), { width: 320, height: 200, camera: ISO });
    expect(tagOf(svg)).toContain('viewBox="0 0 320 200"');
    expect([...svg.matchAll(/<(\w+)(?: class="(\w+)")?/g)].map(([, name, group]) => group ?? name)).toEqual([
      'svg',
      'hidden',
      'visible',
    ]);
  });

  test('has the colours, widths and dashes of its options', async () => {
    const look = {
      lineColor: 'navy',
      lines: { crease: { color: '#f008', widthPixels: 3 } },
      hiddenLines: { dashPixels: 7, gapPixels: 2 },
    };
    const svg = await drawn([CUBE], ISO, look);
    expect(tagOf(groupOf(svg, 'crease'))).toContain(
      'stroke="#ff0000" stroke-opacity="0.533" stroke-width="3"',
    );
    expect(tagOf(groupOf(svg, 'silhouette'))).toContain('stroke="#000080"');
    expect(tagOf(groupOf(svg, 'hidden'))).toContain('stroke-dasharray="7 2"');
    expect(await drawn([CUBE], ISO, { hidden: 'faint' })).not.toContain('dasharray');
  });

  test('has light lines on a dark background', async () => {
    const svg = await drawn([CUBE], ISO, { background: '#123' });
    expect(svg).toContain('<rect width="800" height="800" fill="#112233"/>');
    expect(tagOf(groupOf(svg, 'crease'))).toContain('stroke="#ffffff"');
  });

  test('has names as text, without what XML cannot hold', async () => {
    const svg = await drawn([{ ...CUBE, name: '</title><script>"&\u0000\ud800 ø😀' }], ISO, { title: 'a<b' });
    expect(groupOf(svg, 'visible')).toContain(
      '<title>&#60;/title&#62;&#60;script&#62;&#34;&#38;\ufffd\ufffd ø😀</title>',
    );
    expect(svg).toContain('<title>a&#60;b</title>');
  });

  test('is the same bytes each time', async () => {
    const draw = () =>
      drawn([torus(), CUBE], ISO, {
        cutaway: [
          [-1, 0, 0, 0],
          [0, -1, 0, 0],
        ],
        cap: 'hatched',
      });
    expect(await draw()).toBe(await draw());
  });

  test.each([
    [undefined, 'drawSvg takes an object'],
    [{ width: 1, height: 1 }, 'camera is missing'],
    [{ camera: ISO, width: 0, height: 1 }, 'width must be from 1 to'],
    [{ camera: ISO, width: 1 }, 'height must be a finite number'],
    [{ camera: ISO, width: 1, height: 1, title: 3 }, 'title must be a string'],
    [{ camera: ISO, width: 1, height: 1, clipPlanes: [[0, 0, 0, 1]] }, 'clipPlanes[0] has no direction'],
  ])('refuses bad options (%#)', (options, message) => {
    expect(() => drawSvg(new Scene(), options)).toThrow(message);
  });
});

describe('a sheet', async () => {
  // A block of 120 by 60 by 40, with a peg on its right that the view from the left cannot see.
  const scene = await sceneOf([boxAt([500, 0, 0], [120, 60, 40]), boxAt([570, 0, 0], [20, 10, 10])]);
  const boxesOf = (svg, names) => names.map((name) => boxOf(groupOf(svg, `view ${name}`)));
  const sizeOf = ([left, top, right, bottom]) => [right - left, bottom - top];
  const near = (values) => values.map((value) => expect.closeTo(value, 2));

  test('in third angle has the top above the front and the right on its right, aligned and to one scale', () => {
    const svg = drawSheet(scene, { title: 'Block & peg' });
    expect(tagOf(svg)).toContain('width="420mm" height="297mm" viewBox="0 0 420 297"');
    expect(svg).toMatch(/>Scale 1:1, unit mm, third angle</);
    expect(groupOf(svg, 'frame')).toContain('>Block &#38; peg</text>');
    const [front, top, right, iso] = boxesOf(svg, ['front', 'top', 'right', 'iso']);
    expect([front, top, right].flatMap(sizeOf)).toEqual(near([140, 60, 140, 40, 40, 60]));
    expect([top[0], right[1]]).toEqual(near([front[0], front[1]]));
    expect(top[3]).toBeLessThan(front[1]);
    expect(right[0]).toBeGreaterThan(front[2]);
    // From the block's left edge to the peg's far corner.
    expect(sizeOf(iso)[0]).toBeCloseTo((140 + 25) * Math.SQRT1_2, 2);
    expect(iso[0] > top[2] && iso[3] < right[1]).toBe(true);
    expect(pixelsIn(groupOf(svg, 'view right', 'hidden'))).toBe(0);
  });

  test('in first angle has the top below the front and the left on its right', () => {
    const svg = drawSheet(scene, { arrangement: 'first-angle', paper: 'A4' });
    expect(svg).toMatch(/>Scale 1:2, unit mm, first angle</);
    const [front, top, left] = boxesOf(svg, ['front', 'top', 'left']);
    expect([front, top, left].flatMap(sizeOf)).toEqual(near([70, 30, 70, 20, 20, 30]));
    expect([top[0], left[1]]).toEqual(near([front[0], front[1]]));
    expect(top[1]).toBeGreaterThan(front[3]);
    expect(left[0]).toBeGreaterThan(front[2]);
    expect(pixelsIn(groupOf(svg, 'view left', 'hidden'))).toBeCloseTo(20, 2);
  });

  test('takes a unit, a scale, an up axis and any paper', () => {
    const svg = drawSheet(scene, { unit: 'm', scale: 1 / 2500, up: [0, 0, 1], paper: [200, 300] });
    expect(svg).toContain('Scale 1:2500, unit m');
    expect(sizeOf(boxesOf(svg, ['front'])[0])).toEqual(near([56, 16]));
  });

  test('of nothing is an empty sheet', () => {
    expect(drawSheet(new Scene())).toContain('Scale 1:1');
  });

  test.each([
    [
      { scale: 5 },
      'at a scale of 5:1 the views do not fit on 420 x 297 mm: take larger paper, or a scale of 1:1',
    ],
    [{ paper: 'B4' }, 'paper must be one of A0'],
    [{ paper: [10, 300] }, 'each side of the paper, in millimetres, must be from 140'],
    [{ unit: 'toString' }, 'unit must be one of um, mm'],
    [{ arrangement: 'second-angle' }, 'arrangement must be one of'],
  ])('refuses %j', (options, message) => {
    expect(() => drawSheet(scene, options)).toThrow(message);
  });
});
