import { describe, expect, it } from 'vitest';
import { Random } from '../reference/random.ts';
import { icosphere } from '../reference/shapes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import {
  colorAt,
  colorFault,
  coveredPixels,
  expectEveryPixel,
  expectSameFrame,
  objectAt,
} from '../support/frames.ts';
import { card, paint, paintedScene, paper, shown } from '../support/paint.ts';
import { photograph } from '../support/scenes.ts';

/** From [pixel x, pixel y, depth]. */
const onPaper = (corners: number[][]) => corners.flatMap(([x, y, depth = 5]) => [x, -y, -depth]);
const line = (start: number[], end: number[]) => ({ positions: onPaper([start, end]), lines: [0, 1] });

/** The distance from a pixel's centre to a segment, and how far along it the nearest point is. */
function nearest([ax, ay]: number[], [bx, by]: number[], x: number, y: number) {
  const [dx, dy, px, py] = [bx - ax, by - ay, x + 0.5 - ax, y + 0.5 - ay];
  const share = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return { share, distance: Math.hypot(px - share * dx, py - share * dy) };
}

describe('a line', () => {
  it.each([
    ['short', [5.3, 7.1, 2], [14.2, 11.6, 8], 3],
    ['steep', [20.4, 60.2, 7], [41.7, 3.3, 3], 2],
    ['diagonal', [8, 8.2, 7], [50, 50.1, 3], 9],
    ['far beyond the picture at both ends', [-30000, -9970, 2], [30000, 10030, 8], 5],
    ['just outside the picture', [-1.2, 5, 2], [-1.2, 50, 8], 6],
  ])('that is %s covers the pixels within half its width, at its depth', async (_, start, end, width) => {
    const frame = await paint(paper([line(start, end)], 64), { lineWidthPixels: width });
    expect(coveredPixels(frame)).toBeGreaterThan(25);
    expectEveryPixel(frame, (x, y, pixel) => {
      const { share, distance } = nearest(start, end, x, y);
      if (Math.abs(distance - width / 2) < 0.02) return false;
      const depth = distance < width / 2 ? start[2] + share * (end[2] - start[2]) : Infinity;
      const isRight = frame.depth[pixel] === depth || Math.abs(frame.depth[pixel] - depth) < 0.01;
      return !isRight && `has the depth ${frame.depth[pixel]}, not ${depth}`;
    });
  });

  it.each([0.1, 1, 2, 3])('of width %f is equally thick on and between rows of pixels', async (width) => {
    for (const y of [10, 10.25, 10.5]) {
      const frame = await paint(paper([line([-5, y], [40, y])]), { lineWidthPixels: width });
      expect(coveredPixels(frame)).toBe(32 * Math.ceil(width));
    }
  });

  it('from behind the eye is clipped, and blends its colours in perspective', async () => {
    const colors = [1, 0, 0, 1, 0, 0, 1, 1];
    const frame = await paint(
      photograph([{ positions: [0, -1, 4, 0, -1, -16], lines: [0, 1], colors }], { width: 65 }),
    );
    // Row y sees the floor at this distance.
    const distanceAt = (y: number) => 32 / (y + 0.5 - 32) / Math.tan(Math.PI / 6);
    expectEveryPixel(frame, (x, y, pixel) => {
      if (x !== 32 || y < 35) return frame.depth[pixel] < Infinity && 'is covered';
      const share = Math.min((distanceAt(y) + 4) / 20, 1);
      return colorFault(colorAt(frame, x, y), shown([1 - share, 0, share]), 2);
    });
  });

  it('ends at the near plane, the far plane and a clip plane', async () => {
    const view = paper([line([0, 4.5, -3], [32, 4.5, 13])]);
    const columns = ({ depth }) => [...Array(32).keys()].filter((x) => depth[4 * 32 + x] < Infinity);
    const whole = columns(await paint(view));
    expect([Math.abs(whole[0] + 0.5 - 8), Math.abs(whole.at(-1) + 0.5 - 24)]).toEqual([0.5, 0.5]);
    expect(columns(await paint(view, { clipPlanes: [[-1, 0, 0, 20]] })).at(-1)).toBe(19);
  });

  it('is hidden behind a surface, hides it in front, and wins a tie within its mesh', async () => {
    const shape = card(0, 0, 32, 32);
    const positions = [
      ...shape.positions,
      ...onPaper([
        [0, 20.5],
        [32, 20.5],
      ]),
    ];
    const wall = { positions, indices: shape.indices, lines: [4, 5] };
    const frame = await paint(paper([wall, line([0, 4.5, 3], [32, 4.5, 7])]));
    expectEveryPixel(frame, (x, y, pixel) => {
      const isRight =
        objectAt(frame, x, y) === Number(y === 4 && x < 16) &&
        (frame.ids[2 * pixel + 1] === 2) === (y === 20);
      return !isRight && `shows ${frame.ids.subarray(2 * pixel, 2 * pixel + 2)}`;
    });
  });
});

describe('a point', () => {
  it.each([3, 8])('is a disc %i pixels wide, even from outside the picture', async (size) => {
    const centres = [
      [10.3, 12.8],
      [-0.6, 25.4],
      [24.1, 32.3],
    ];
    const view = paper([
      { positions: onPaper([...centres, [20, 20, 0.5], [20, 5, 9.5]]), points: [0, 1, 2, 3, 4] },
    ]);
    const frame = await paint(view, { pointSizePixels: size });
    expectEveryPixel(frame, (x, y, pixel) => {
      const number = centres.findIndex((centre) => nearest(centre, centre, x, y).distance < size / 2);
      return frame.ids[2 * pixel + 1] !== number && `shows ${frame.ids[2 * pixel + 1]}, not ${number}`;
    });
  });

  it('always has a pixel, and its own colour', async () => {
    const random = new Random(3);
    const places = Array.from({ length: 1024 }, (_, i) =>
      [i % 32, i >> 5].map((n) => n + random.between(0.02, 0.98)),
    );
    const colors = places.flatMap(() => [random.between(0, 1), random.between(0, 1), 0.5, 1]);
    const cloud = { positions: onPaper(places), points: [...places.keys()], colors };
    const frame = await paint(paper([cloud]), { pointSizePixels: 0.5 });
    expectEveryPixel(frame, (x, y, pixel) =>
      colorFault(colorAt(frame, x, y), shown(colors.slice(4 * pixel))),
    );
  });

  it('is lit if it has a normal and no colour', async () => {
    const point = (x: number) => ({ positions: onPaper([[x, 4.5]]), points: [0], color: 'white' });
    const normals = [0.8, 0, 0.6];
    const points = [
      { ...point(4.5), normals },
      point(12.5),
      { ...point(20.5), normals, colors: [1, 1, 1, 1] },
    ];
    const frame = await paint(paper(points), { headlight: 1 });
    expect(colorFault(colorAt(frame, 4, 4), shown([0.6, 0.6, 0.6]))).toBe(false);
    expect([colorAt(frame, 12, 4)[0], colorAt(frame, 20, 4)[0]]).toEqual([255, 255]);
  });
});

describe('lines and points', () => {
  const shape = card(0, 0, 8, 8);
  const mixed = {
    positions: [
      ...shape.positions,
      ...onPaper([
        [10.5, 4.5, 2],
        [30.5, 4.5, 6],
        [16.5, 20.5, 3],
        [NaN, 0],
      ]),
    ],
    indices: shape.indices,
    lines: [4, 7, 4, 5],
    points: [7, 6],
    materials: [
      {},
      { baseColor: [1, 0, 0, 1], doubleSided: false },
      { baseColor: [0, 1, 0, 0.5], alphaMode: 'blend' },
    ],
    lineMaterialIndices: [0, 1],
    pointMaterialIndices: [0, 2],
  };
  const view = paper([mixed]);

  it.each([undefined, 'front', 'both'])('have their materials, with the cull mode %s', async (cull) => {
    const frame = await paint(view, { cull });
    expect(colorAt(frame, 20, 4)).toEqual([255, 0, 0, 255]);
    expect(colorFault(colorAt(frame, 16, 20), [0, 0.5, 0])).toBe(false);
  });

  it.each(['wire', 'hidden-line', 'drawing'])('are ink in the %s style', async (style) => {
    const frame = await paint(view, { style, lineColor: 'yellow', depthCue: false });
    for (const [x, y] of [
      [20, 4],
      [16, 20],
    ])
      expect(colorAt(frame, x, y)).toEqual([255, 255, 0, 255]);
  });

  it('are numbered after the triangles, and can be picked', async () => {
    const renderer = await openRenderer(view);
    renderer.render(await paintedScene([mixed]), { camera: view.camera });
    const [onLine, onPoint] = [await renderer.pick(15, 4), await renderer.pick(17, 20)];
    expect([onLine.triangle, onPoint.triangle]).toEqual([3, 5]);
    expect(onLine.point).toEqual([15.5, -4.5, -3].map((value) => expect.closeTo(value)));
    expect(onPoint.point).toEqual([16.5, -20.5, -3]);
  });

  describe('in a crowd', () => {
    const random = new Random(5);
    const ball = icosphere({ subdivisions: 3 });
    const first = ball.positions.length / 3;
    const positions = [...ball.positions, ...Array.from({ length: 3000 }, () => random.between(-3, 3))];
    const crowd = {
      ...ball,
      positions,
      points: Array.from({ length: 900 }, (_, i) => first + i),
      lines: Array.from({ length: 100 }, (_, i) => first + 900 + i),
    };
    const shot = photograph([crowd], { eye: [1, 1, 2] });
    const look = { lineWidthPixels: 2.5, pointSizePixels: 5, clipPlanes: [[1, 0.3, 0, 1]] };

    it.each(ATOMICS_PATHS)(
      'are the same on the %s path, in parts and heaps, without culling',
      async (atomics) => {
        const cullingTests = { objects: false, clusters: false, samples: false, occlusion: true };
        const queues = {
          clustersPerBatch: 4,
          firstCapacities: { shortLines: 1, longEdges: 1, linePieces: 1 },
        };
        const options = {
          atomics: atomics === '64-bit' ? 'auto' : atomics,
          tuning: { queues, heapBytes: 16384 },
        };
        expectSameFrame(await paint(shot, { ...look, cullingTests }, options), await paint(shot, look));
      },
    );

    it('all stay when the triangles are simplified', async () => {
      const renderer = await openRenderer(shot);
      const scene = await paintedScene([crowd], { levelsOfDetail: true });
      const marksAt = async (lodError: number) => {
        renderer.render(scene, { camera: shot.camera, lodError, cull: 'both' });
        return readFrame(renderer);
      };
      const exact = await marksAt(0);
      expect(coveredPixels(exact)).toBeGreaterThan(1000);
      expectSameFrame(await marksAt(8), exact);
    });
  });
});
