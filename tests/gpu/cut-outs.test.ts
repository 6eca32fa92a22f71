import { describe, expect, it } from 'vitest';
import { renderReference } from '../reference/render.ts';
import { planeGrid } from '../reference/shapes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { colorAt, colorFault, expectEveryPixel, expectSameFrame, objectAt } from '../support/frames.ts';
import { attributeAt, card, imageOf, noise, paint, paper, sampleTexture } from '../support/paint.ts';
import { asFloor, photograph } from '../support/scenes.ts';

const texture = { image: noise(6, 5) };
const CUTOFF = 0.3;
const FACTOR = 0.8;
const backdrop = { positions: [-200, -99, -60, 200, -99, -60, 0, 200, -60], indices: [0, 1, 2] };

/** A floor that runs from behind the eye, and whose vertices' alpha falls to the right. */
function holedFloor(cells: number) {
  const grid = planeGrid({ width: 12, height: 24, columns: cells, rows: cells });
  const vertices = Array.from({ length: grid.positions.length / 3 }, (_, i) => grid.positions.slice(3 * i));
  return {
    ...grid,
    transform: asFloor(-1),
    uvs: vertices.flatMap(([x, y]) => [x / 3, y / 3]),
    colors: vertices.flatMap(([x]) => [1, 1, 1, 0.7 - x / 20]),
    materials: [
      { alphaMode: 'mask', alphaCutoff: CUTOFF, baseColor: [1, 1, 1, FACTOR], baseColorTexture: texture },
    ],
  };
}

describe.each([
  ['clipped triangles', 1],
  ['triangles of all sizes', 40],
])('alpha cuts holes in %s', (_, cells) => {
  const floor = holedFloor(cells);
  const view = photograph([floor, backdrop]);

  it.each(ATOMICS_PATHS)(
    'through which ids and depth reach what is behind, on the %s path',
    async (atomics) => {
      const frame = await paint(view, {}, { atomics: atomics === '64-bit' ? 'auto' : atomics });
      const reference = renderReference(view);
      const counts = [0, 0];
      expectEveryPixel(frame, (x, y, pixel) => {
        if (reference.ids[2 * pixel] !== 0) return false;
        const texel = sampleTexture(texture, attributeAt(reference, pixel, floor, floor.uvs, 2));
        const alpha = FACTOR * texel[3] * attributeAt(reference, pixel, floor, floor.colors, 4)[3];
        if (Math.abs(alpha - CUTOFF) < 0.01) return false;
        const object = alpha < CUTOFF ? 1 : 0;
        counts[object]++;
        const depth = object === 1 ? 60 : reference.depth[pixel];
        const isRight = objectAt(frame, x, y) === object && Math.abs(frame.depth[pixel] / depth - 1) < 1e-3;
        return (
          !isRight && `shows ${objectAt(frame, x, y)} at ${frame.depth[pixel]}, with an alpha of ${alpha}`
        );
      });
      expect(Math.min(...counts)).toBeGreaterThan(400);
    },
  );

  it('alike on both paths, in parts, and with queues that start too small', async () => {
    const queues = { clustersPerBatch: 3, firstCapacities: { largeTriangles: 1, fragments: 1, spills: 1 } };
    expectSameFrame(await paint(view, {}, { atomics: '32-bit', tuning: { queues } }), await paint(view));
  });
});

describe('a cut-out', () => {
  const leftHalf = { image: imageOf(2, 1, (x) => [255, 0, 0, x ? 0 : 255]), filter: 'nearest' };
  const decal = { alphaMode: 'mask', unlit: true, baseColorTexture: leftHalf };

  it('without holes has the depths of an opaque surface', async () => {
    const { materials: _, colors: __, ...plain } = holedFloor(40);
    const [masked, opaque] = ['mask', 'opaque'].map((alphaMode) => ({
      ...plain,
      materials: [{ alphaMode }],
    }));
    expectSameFrame(await paint(photograph([masked])), await paint(photograph([opaque])));
  });

  it('shows another material of the same mesh on the same vertices', async () => {
    const shape = card(0, 0, 32, 32);
    const materials = [decal, { unlit: true, baseColor: [0, 0, 1, 0] }];
    const indices = [...shape.indices, ...shape.indices];
    const frame = await paint(paper([{ ...shape, indices, materials, materialIndices: [0, 0, 1, 1] }]));
    expect([colorAt(frame, 15, 9), colorAt(frame, 16, 9)]).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
  });

  it('keeps its holes when its node is see-through and clipped', async () => {
    const pane = { ...card(0, 0, 32, 32), materials: [decal], opacity: 0.5 };
    const frame = await paint(paper([pane]), { clipPlanes: [[1, 0, 0, -4]] });
    expectEveryPixel(frame, (x, y) => colorFault(colorAt(frame, x, y), [x >= 4 && x < 16 ? 0.5 : 0, 0, 0]));
  });
});
