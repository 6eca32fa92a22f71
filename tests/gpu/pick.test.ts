import { describe, expect, it } from 'vitest';
import { distanceFrom, fragmentsOf } from '../reference/fragments.ts';
import { fromRows, isMirroring, translation } from '../reference/matrices.ts';
import { icosphere } from '../reference/shapes.ts';
import { draw, openRenderer, toScene } from '../support/draw.ts';
import { expectMatchesReference } from '../support/frames.ts';
import { busyScene, photograph } from '../support/scenes.ts';

const busy = busyScene();
const fragments = fragmentsOf(busy);
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('pick', () => {
  const plane = [0.1, 0.2, -1, -4.9];
  it.each([
    ['the nearest surface', {}, 0],
    ['nothing that was clipped away', { clipPlanes: [plane] }, 0],
    ['through a viewport', { viewport: { x: 10, y: 0, width: busy.width, height: busy.height } }, 10],
  ])('gives %s, with its point and normal', async (_, look, left) => {
    const [renderer, scene] = [await openRenderer(busy), await toScene(busy)];
    renderer.render(scene, { camera: busy.camera, ...look });
    let hits = 0;
    for (let pixel = 0; pixel < fragments.length; pixel += 211) {
      const [x, y] = [left + (pixel % busy.width), Math.floor(pixel / busy.width)];
      if (!fragments[pixel] || x >= busy.width) continue;
      const kept = fragments[pixel].find(({ point }) => !look.clipPlanes || distanceFrom(plane, point) >= 0);
      const picked = await renderer.pick(x, y);
      expect(picked?.object).toBe(kept && scene.object(kept.object));
      if (!kept) continue;
      hits++;
      const side = isMirroring(busy.objects[kept.object].transform) ? -1 : 1;
      expect({ ...picked, object: undefined }).toEqual({
        objectId: kept.object,
        triangle: kept.triangle,
        depth: expect.closeTo(kept.depth, 1),
        barycentrics: closeTo(kept.barycentrics, 6),
        point: closeTo(kept.point, 6),
        normal: closeTo(
          kept.normal.map((value) => side * value),
          6,
        ),
      });
    }
    expect(hits).toBeGreaterThan(20);
  });
});

describe('a transform that is', () => {
  const sphere = icosphere({ subdivisions: 3 });
  it.each([
    ['projective', fromRows([1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0.3, 0.2, 0, 1])],
    ['scaled in w', fromRows([1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 2])],
    ['projective and mirrored', fromRows([-1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0.3, 0, 0.2, 1])],
  ])('%s draws as the moved vertices would', async (name, transform) => {
    const positions = Array.from(sphere.positions, (_, i) => {
      const at = (row) =>
        [0, 1, 2].reduce(
          (sum, axis) => sum + transform[4 * axis + row] * sphere.positions[i - (i % 3) + axis],
          transform[12 + row],
        );
      return at(i % 3) / at(3);
    });
    const shot = { eye: [1, 2, 3] };
    const frame = await draw(photograph([{ ...sphere, transform }], shot), { cull: 'back' });
    const moved = {
      ...photograph([{ ...sphere, positions }], shot),
      cull: name.includes('mirrored') ? 'front' : 'back',
    };
    expectMatchesReference(moved, frame);
    const expected = await draw(moved);
    const differing = frame.pixels.filter((value, i) => Math.abs(value - expected.pixels[i]) > 1);
    expect(differing.length).toBeLessThan(30);
  });

  it('singular draws flat, and lets the objects beside it be culled as ever', async () => {
    const flat = fromRows([1, 0.5, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0], [0, 0, 0, 1]);
    const objects = [
      { ...sphere, transform: flat },
      { ...sphere, transform: translation([100, 0, 0]) },
    ];
    const scene = photograph(objects, { eye: [0, 3, 3] });
    const frame = await draw(scene);
    expectMatchesReference(scene, frame);
    expect(frame.stats.objects.outside).toBe(1);
  });
});
