import { describe, expect, it } from 'vitest';
import { fragmentsOf } from '../reference/fragments.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { separateTriangles } from '../reference/shapes.ts';
import { add } from '../reference/vectors.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw } from '../support/draw.ts';
import {
  colorAt,
  colorFault,
  expectEveryPixel,
  expectMatchesReference,
  expectSameFrame,
  objectAt,
} from '../support/frames.ts';
import { photograph } from '../support/scenes.ts';

const look = { background: 'white', headlight: 1 };

/** Layers are [colour in bytes, opacity], nearest first. */
function overWhite(layers): number[] {
  return layers.reduceRight(
    (below, [color, opacity]) => below.map((value, i) => value + opacity * (color[i] / 255 - value)),
    [1, 1, 1],
  );
}

/** Squares over all of a flat scene, from [depth, colour, opacity]. */
function stack(layers) {
  const scene = flatScene(layers.map(([depth]) => rectangle(0, 0, 8, 8, depth)));
  return {
    ...scene,
    objects: scene.objects.map((object, i) => ({ ...object, color: layers[i][1], opacity: layers[i][2] })),
  };
}

const shadeOf = async (color) => colorAt(await draw(stack([[5, color, 1]]), look), 3, 3);

describe('see-through triangles that cut through one another', () => {
  const random = new Random(3);
  const objects = Array.from({ length: 12 }, (_, i) => {
    const centre = add(random.point(1), [0, 0, -5]);
    return {
      ...separateTriangles([0, 1, 2].map(() => add(centre, random.point(i < 9 ? 2.5 : 0.5)))),
      color: [random.between(0, 1), random.between(0, 1), random.between(0, 1)],
      opacity: i < 2 ? 1 : random.between(0.2, 0.8),
    };
  });
  const scene = photograph(objects);

  it.each(ATOMICS_PATHS)('blend in order of depth at each pixel, on the %s path', async (atomics) => {
    const frame = await draw(scene, look, { atomics });
    const alone = [];
    for (const object of objects) alone.push(await draw(photograph([{ ...object, opacity: 1 }]), look));
    const fragments = fragmentsOf(scene);
    let deep = 0;
    expectEveryPixel(frame, (x, y, pixel) => {
      const list = fragments[pixel];
      if (!list || list.length > 5 || list.some(({ depth }, i) => list[i + 1]?.depth - depth < 0.01))
        return false;
      deep += Number(list.length >= 4);
      const layers = list.map(({ object }) => [colorAt(alone[object], x, y), objects[object].opacity]);
      return colorFault(colorAt(frame, x, y), overWhite(layers), 2.5);
    });
    expect(deep).toBeGreaterThan(10);
    expectMatchesReference(scene, frame);
  });

  it('give the same colours in any order of adding', async () => {
    expect((await draw(photograph(objects.toReversed()), look)).pixels).toEqual(
      (await draw(scene, look)).pixels,
    );
  });

  it('are the same in parts, with queues that start too small', async () => {
    const queues = { clustersPerBatch: 2, firstCapacities: { tiles: 1, spills: 1, fragments: 1 } };
    expectSameFrame(await draw(scene, look, { tuning: { queues } }), await draw(scene, look));
  });
});

describe('a stack of see-through layers', () => {
  it('goes on darkening beyond the exact ones, but not behind an opaque one', async () => {
    const panes = Array.from({ length: 30 }, (_, i) => [2 + i / 5, 'navy', 0.1]);
    const frame = await draw(stack([...panes, [4.3, 'red', 1]]), look);
    const expected = overWhite([...Array(12).fill([await shadeOf('navy'), 0.1]), [await shadeOf('red'), 1]]);
    expect(colorFault(colorAt(frame, 3, 3), expected, 4)).toBe(false);
  });

  it('counts each of those that coincide, the first added on top', async () => {
    const frame = await draw(
      stack([
        [5, 'red', 0.5],
        [5, 'blue', 0.5],
      ]),
      look,
    );
    expect(
      colorFault(
        colorAt(frame, 3, 3),
        overWhite([
          [await shadeOf('red'), 0.5],
          [await shadeOf('blue'), 0.5],
        ]),
        2,
      ),
    ).toBe(false);
    expect(objectAt(frame, 3, 3)).toBe(0);
  });

  it('leaves a transparent background partly so', async () => {
    const frame = await draw(
      stack([
        [4, 'red', 0.5],
        [5, 'red', 0.5],
      ]),
      { background: 'transparent' },
    );
    expect(Math.abs(colorAt(frame, 3, 3)[3] - 0.75 * 255)).toBeLessThan(1.5);
  });

  it('is cut by the depth of an earlier layer', async () => {
    const scene = stack([
      [5, 'red', 1],
      [3, 'blue', 0.5],
      [7, 'lime', 0.5],
    ]);
    const objects = scene.objects.map((object, i) => ({ ...object, layer: Math.min(i, 1) }));
    const frame = await draw({ ...scene, objects }, look);
    expect(
      colorFault(
        colorAt(frame, 3, 3),
        overWhite([
          [await shadeOf('blue'), 0.5],
          [await shadeOf('red'), 1],
        ]),
        2,
      ),
    ).toBe(false);
  });
});

describe('a highlighted object', () => {
  it.each([1, 0.5])('of opacity %f has a rim and a tint where it is seen', async (opacity) => {
    const scene = flatScene([rectangle(2, 2, 14, 14, 5), rectangle(10, 0, 16, 16, 3)], 'none', 16);
    const withFirst = (highlighted) => ({
      ...scene,
      objects: [{ ...scene.objects[0], opacity, highlighted }, scene.objects[1]],
    });
    const [plain, frame] = [
      await draw(withFirst(false)),
      await draw(withFirst(true), { highlightColor: 'red' }),
    ];
    expectEveryPixel(frame, (x, y) => {
      const inset = Math.min(x - 2, 9 - x, y - 2, 13 - y);
      const share = inset < 0 ? 0 : inset < 2 ? 1 : 0.35;
      return colorFault(
        colorAt(frame, x, y),
        overWhite([
          [[255, 0, 0], share],
          [colorAt(plain, x, y), 1],
        ]),
        2,
      );
    });
  });
});
