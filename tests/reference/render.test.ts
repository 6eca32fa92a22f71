import { describe, expect, it } from 'vitest';
import {
  frustum,
  identity,
  lookAt,
  multiply,
  obliqueParallel,
  perspective,
  rotation,
  scaling,
  translation,
  withNearPlane,
} from './matrices.ts';
import { flatScene, wall } from './paper-scenes.ts';
import { renderReference } from './render.ts';
import type { Cull, GeneratedScene, ReferenceScene } from './scene.ts';
import { icosphere, planeGrid, separateTriangles } from './shapes.ts';
import type { Vector3 } from './vectors.ts';

/** The object in each pixel, a string a row. */
function drawObjects(scene: ReferenceScene): string[] {
  const objects = renderReference(scene).ids.filter((_, index) => index % 2 === 0);
  const symbols = Array.from(objects, (object) => (object < 0 ? '.' : object)).join('');
  return Array.from({ length: scene.height }, (_, row) =>
    symbols.slice(row * scene.width, (row + 1) * scene.width),
  );
}

/** An 8x8 view from the origin. Under `lens`, the ray of column i and row j is (2i - 7, 7 - 2j, -8). */
function viewOf(corners: Vector3[], projection: Float64Array): GeneratedScene {
  const camera = { view: identity(), projection };
  return { width: 8, height: 8, camera, cull: 'none', objects: [separateTriangles(corners)] };
}

function lens(near: number, far: number): Float64Array {
  return perspective({ fovYDegrees: 90, aspect: 1, near, far });
}

const EMPTY_ROW = '........';
const FULL_ROW = '00000000';
// biome-ignore format: a triangle a line
const FLOOR: Vector3[] = [[-400, -1, 100], [400, -1, 100], [0, -1, -300]];

describe('renderReference', () => {
  it('samples pixel centres, from the top left', () => {
    // biome-ignore format: a triangle a line
    const scene = flatScene([[[1, 0, 2], [1, 3.2, 2], [4.2, 0, 2]]]);
    expect(drawObjects(scene).slice(0, 4)).toEqual(['.000....', '.00.....', '.0......', EMPTY_ROW]);
    const { ids, depth } = renderReference(scene);
    expect([...ids.subarray(0, 4)]).toEqual([-1, -1, 0, 0]);
    expect([...depth.subarray(0, 2)]).toEqual([Infinity, 2]);
  });

  it('gives perspective-correct barycentrics and the distance along the view axis', () => {
    // The weights (1/2, 1/4, 1/4) give the point (1.5, 0.5, -4), on the ray (3, 1, -8) of pixel (5, 3).
    // biome-ignore format: a triangle a line
    const { depth, barycentrics } = renderReference(viewOf([[0, 0, -2], [6, 0, -4], [0, 2, -8]], lens(1, 10)));
    const pixel = 3 * 8 + 5;
    expect(depth[pixel]).toBeCloseTo(4, 12);
    expect([...barycentrics.subarray(3 * pixel, 3 * pixel + 3)]).toEqual(
      [0.5, 0.25, 0.25].map((weight) => expect.closeTo(weight, 12)),
    );
  });

  it('shows the nearer of two triangles that pass through one another', () => {
    expect(drawObjects(flatScene([wall(4), wall(2.5, 0.5)]))[0]).toBe('11100000');
  });

  it('gives a tie to the earlier object, then to the earlier triangle', () => {
    const { ids } = renderReference(flatScene([wall(5), [...wall(4), ...wall(3), ...wall(3)], wall(3)]));
    expect(new Set(ids)).toEqual(new Set([1]));
  });

  it('keeps only what lies between the near and far planes', () => {
    expect(drawObjects(flatScene([wall(-3, 2)]))[0]).toBe('..0000..');
  });

  it('draws a floor that runs behind the eye below the horizon only', () => {
    const scene = viewOf(FLOOR, lens(0.1, Infinity));
    expect(drawObjects(scene)).toEqual([...Array(4).fill(EMPTY_ROW), ...Array(4).fill(FULL_ROW)]);
    const { depth } = renderReference(scene);
    expect([4, 5, 6, 7].map((row) => depth[8 * row])).toEqual(
      [8, 8 / 3, 8 / 5, 8 / 7].map((expected) => expect.closeTo(expected, 10)),
    );
    const between = drawObjects(viewOf(FLOOR, lens(1.5, 7)));
    expect(between.slice(4)).toEqual([EMPTY_ROW, FULL_ROW, FULL_ROW, EMPTY_ROW]);
  });

  it('orders surfaces one f32 step apart at a billion times the near distance', () => {
    // biome-ignore format: a triangle a line
    const at = (z: number): Vector3[] => [[-4e6, -2e6, z], [4e6, -2e6, z], [0, 4e6, z]];
    const { ids } = renderReference(viewOf([...at(-999_999), ...at(-999_998.9375)], lens(0.001, 1e6)));
    expect(ids.filter((_, index) => index % 2 === 1)).toEqual(new Int32Array(64).fill(1));
  });

  it('follows an off-axis frustum', () => {
    // The horizon is a quarter of the way down.
    const projection = frustum({ left: 0, right: 2, bottom: -1.5, top: 0.5, near: 1, far: 100 });
    expect(drawObjects(viewOf(FLOOR, projection)).slice(1, 3)).toEqual([EMPTY_ROW, FULL_ROW]);
  });

  it('cuts along an oblique near plane', () => {
    // Row 5 meets the floor at z = -8/3 and x = (2i - 7) / 3; x - z - 2 >= 0 holds from i = 2.5.
    // The far plane tilts too, to (x - z - 2) 100 / 98 <= -z, which holds up to i = 6.42.
    const projection = withNearPlane(lens(1, 100), [1, 0, -1, -2], 100);
    expect(drawObjects(viewOf(FLOOR, projection))[5]).toBe('...0000.');
  });

  it('follows an oblique parallel projection', () => {
    // At depth 4 everything moves 2 to the right and 1 up.
    const volume = { left: 0, right: 8, bottom: -8, top: 0, near: 1, far: 9 };
    // biome-ignore format: a triangle a line
    const scene = viewOf([[0, -1, -4], [0, -3.2, -4], [2.2, -1, -4]], obliqueParallel(volume, 0.5, 0.25));
    expect(drawObjects(scene).slice(0, 3)).toEqual(['..00....', '..0.....', EMPTY_ROW]);
  });

  it('applies the transform, then the view', () => {
    // Seen from +x, -z is to the right. The unit square ends up 4 away, over x and y from 0 to 2.
    const transform = multiply(translation([1, 1, -1]), rotation([0, 1, 0], Math.PI / 2));
    const camera = { view: lookAt([5, 0, 0], [0, 0, 0], [0, 1, 0]), projection: lens(1, 10) };
    const objects = [{ ...planeGrid(), transform }];
    const rows = drawObjects({ width: 8, height: 8, camera, cull: 'back', objects });
    expect(rows.slice(1, 5)).toEqual([EMPTY_ROW, '....00..', '....00..', EMPTY_ROW]);
  });

  it.each<[Cull, boolean, boolean]>([
    ['none', true, true],
    ['back', true, false],
    ['front', false, true],
  ])('culls %s, whether or not a transform mirrors', (cull, showsFront, showsBack) => {
    const shows = (scene: ReferenceScene): boolean => renderReference(scene).ids.includes(0);
    for (const transform of [identity(), multiply(translation([8, 0, 0]), scaling([-1, 1, 1]))]) {
      const [front, back] = [wall(2), wall(2).reverse()].map((corners) => flatScene([corners], cull));
      front.objects[0].transform = back.objects[0].transform = transform;
      expect([shows(front), shows(back)]).toEqual([showsFront, showsBack]);
    }
    expect(shows({ ...viewOf(FLOOR, lens(0.1, 100)), cull })).toBe(showsFront);
  });

  it('skips triangles with a non-finite vertex or no area', () => {
    const [a, b] = wall(2);
    // biome-ignore format: a triangle a line
    const broken: Vector3[] = [
      a, b, [Number.NaN, 0, 2],
      a, b, [Infinity, 0, 2],
      a, b, [31, -1, -Infinity],
      a, b, b,
      [0.5, 0.5, 2], [2.5, 2.5, 2], [7.5, 7.5, 2],
    ];
    expect(drawObjects(flatScene([broken, wall(3)]))).toEqual(Array(8).fill('11111111'));
  });

  it('leaves no pixel empty inside a closed mesh, even with centres on its edges', () => {
    const camera = { view: identity(), projection: lens(0.01, 10) };
    const { ids } = renderReference({
      width: 101,
      height: 101,
      camera,
      cull: 'front',
      objects: [icosphere()],
    });
    expect(ids).not.toContain(-1);
  });
});
