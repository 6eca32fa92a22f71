import { describe, expect, it } from 'vitest';
import { type Comparison, compareWithReference, type Frame } from './compare.ts';
import { identity, multiply, perspective, translation } from './matrices.ts';
import { flatScene, wall, wallLeftOf } from './paper-scenes.ts';
import { renderReference } from './render.ts';
import type { ReferenceScene } from './scene.ts';
import { sceneFamilies } from './scenes.ts';
import { separateTriangles } from './shapes.ts';
import type { Vector3 } from './vectors.ts';

function frameOf(scene: ReferenceScene): Frame {
  const { ids, depth } = renderReference(scene);
  return { ids, depth: Float32Array.from(depth) };
}

function shifted(scene: ReferenceScene, xPixels: number, yPixels: number): ReferenceScene {
  const shift = translation([(2 * xPixels) / scene.width, (-2 * yPixels) / scene.height, 0]);
  return { ...scene, camera: { ...scene.camera, projection: multiply(shift, scene.camera.projection) } };
}

/** Compares a true frame of an 8x8 scene after changing pixel (3, 4), whose centre is (3.5, 4.5). */
function compareEdited(scene: ReferenceScene, object: number, depth: number): Comparison {
  const frame = frameOf(scene);
  frame.ids.set([object, object < 0 ? -1 : 0], 2 * (4 * 8 + 3));
  frame.depth[4 * 8 + 3] = depth;
  return compareWithReference(scene, frame);
}

function allows(scene: ReferenceScene, object: number, depth: number): boolean {
  return compareEdited(scene, object, depth).mismatched === 0;
}

const WITHIN = 0.9 / 64;
const BEYOND = 1.1 / 64;

describe('compareWithReference on a whole frame', () => {
  const scene = sceneFamilies.medium(0);

  it('accepts a shift of just under 1/64 pixel', () => {
    const frame = frameOf(shifted(scene, 0.6 * WITHIN, -0.8 * WITHIN));
    expect(frame.ids).not.toEqual(frameOf(scene).ids);
    expect(compareWithReference(scene, frame).mismatches).toEqual([]);
  });

  it.each([
    [1 / 2, 0],
    [1 / 16, 0],
    [0, 1 / 16],
    [1 / 48, 0],
  ])('rejects a shift of (%f, %f) pixels', (x, y) => {
    const { mismatched, mismatches } = compareWithReference(scene, frameOf(shifted(scene, x, y)));
    expect(mismatched).toBeGreaterThan(100);
    expect(mismatches).toHaveLength(8);
  });

  it('rejects a dropped triangle', () => {
    const [object, triangle] = frameOf(scene).ids.subarray(2 * (60 * scene.width + 80));
    const damaged = sceneFamilies.medium(0);
    damaged.objects[object].indices.fill(0, 3 * triangle, 3 * triangle + 3);
    expect(compareWithReference(scene, frameOf(damaged)).mismatched).toBeGreaterThan(0);
  });

  it('rejects depths that are off by a relative 1e-4', () => {
    const { ids, depth } = frameOf(scene);
    const { mismatched, covered } = compareWithReference(scene, { ids, depth: depth.map((d) => d * 1.0001) });
    expect(mismatched).toBeGreaterThan(covered / 4);
  });

  it('refuses a frame of another size', () => {
    expect(() => compareWithReference(scene, frameOf(flatScene([])))).toThrow(/160x120/);
  });
});

describe('compareWithReference at one pixel', () => {
  it('counts the pixels', () => {
    const scene = flatScene([wallLeftOf(3.5 + WITHIN, 2)]);
    expect(compareWithReference(scene, frameOf(scene))).toEqual({
      compared: 56,
      excused: 8,
      covered: 32,
      mismatched: 0,
      mismatches: [],
    });
  });

  it('rejects and describes a wrong winner', () => {
    expect(compareEdited(flatScene([wall(2), wall(3)]), 1, 3).mismatches).toEqual([
      'pixel (3, 4) shows object 1 triangle 0 at depth 3, the reference object 0 triangle 0 at depth 2: ' +
        'no edge is near enough to excuse it',
    ]);
  });

  it.each([1, -1])('excuses 1/64 pixel on side %i of an edge, and no more', (side) => {
    const [object, depth] = side > 0 ? [-1, Infinity] : [0, 2];
    expect(allows(flatScene([wallLeftOf(3.5 + side * WITHIN, 2)]), object, depth)).toBe(true);
    expect(allows(flatScene([wallLeftOf(3.5 + side * BEYOND, 2)]), object, depth)).toBe(false);
  });

  it.each([
    ['near', 1, 0.25],
    ['far', 9, -0.25],
  ])('excuses 1/64 pixel from the cut of the %s plane, and no more', (_, plane, slope) => {
    const cutAt = (x: number): ReferenceScene => flatScene([wall(plane - slope * x, slope)]);
    expect(allows(cutAt(3.5 - WITHIN), -1, Infinity)).toBe(true);
    expect(allows(cutAt(3.5 - BEYOND), -1, Infinity)).toBe(false);
  });

  it('excuses 1/64 pixel from where two triangles cross, and no more', () => {
    const crossingAt = (x: number): ReferenceScene => flatScene([wall(4), wall(4 - x / 2, 1 / 2)]);
    expect(allows(crossingAt(3.5 + WITHIN), 0, 4)).toBe(true);
    expect(allows(crossingAt(3.5 + BEYOND), 0, 4)).toBe(false);
  });

  it('demands a contender, at its own depth, even on an edge', () => {
    const scene = flatScene([wallLeftOf(3.5, 2), wall(3), wall(4)]);
    expect([allows(scene, 0, 2), allows(scene, 1, 3)]).toEqual([true, true]);
    expect([allows(scene, 0, 3), allows(scene, 2, 4), allows(scene, -1, Infinity)]).toEqual([
      false,
      false,
      false,
    ]);
  });

  it('excuses nothing for a hidden edge, even of a triangle seen edge-on', () => {
    // biome-ignore format: a triangle a line
    const scene = flatScene([wall(2), wallLeftOf(3.5, 3), [[3.5, 0, 4], [3.5, 8, 4], [3.5, 4, 8]]]);
    expect(compareEdited(scene, 1, 3)).toMatchObject({ excused: 0, mismatched: 1 });
  });

  it('lets a thin triangle win near the centre even if it is culled, but not a thick one', () => {
    // biome-ignore format: a triangle a line
    const backFace = (thickness: number): Vector3[] => [[3.51, 0, 2], [3.51 + thickness, 4, 2], [3.51, 8, 2]];
    expect(allows(flatScene([backFace(0.001)]), 0, 2)).toBe(true);
    expect(allows(flatScene([backFace(0.001)], 'back'), 0, 2)).toBe(true);
    expect(allows(flatScene([backFace(0.1)], 'back'), 0, 2)).toBe(false);
  });

  it('measures from the tip of a needle, not from its extended edges', () => {
    const needleFrom = (distance: number): ReferenceScene => {
      const offset = distance * Math.SQRT1_2;
      // biome-ignore format: a triangle a line
      return flatScene([[[3.5 + offset, 4.5 + offset, 2], [6.5, 7.51, 2], [6.51, 7.5, 2]]]);
    };
    expect(allows(needleFrom(WITHIN), 0, 2)).toBe(true);
    expect(allows(needleFrom(BEYOND), 0, 2)).toBe(false);
  });

  it('allows a level surface only rounding in its depth', () => {
    // The nearest vertex is (-1, 1, -4), at a distance of 4.243.
    const scene = flatScene([wall(4)]);
    const errors = [-1e-4, -9.5e-6, -7.5e-6, 7.5e-6, 9.5e-6, 1e-4];
    expect(errors.filter((error) => allows(scene, 0, 4 + error))).toEqual([-7.5e-6, 7.5e-6]);
  });

  it('allows a slope the depths that it takes within 1/64 pixel', () => {
    // A floor 1 below the eye is at depth 4 / y, where y is in pixels below the horizon.
    const projection = perspective({ fovYDegrees: 90, aspect: 1, near: 0.1, far: 100 });
    // biome-ignore format: a triangle a line
    const objects = [separateTriangles([[-20, -1, 1], [20, -1, 1], [0, -1, -40]])];
    const scene: ReferenceScene = { ...flatScene([]), camera: { view: identity(), projection }, objects };
    const offsets = [-1.01, -0.99, 0.99, 1.01];
    expect(offsets.filter((offset) => allows(scene, 0, 4 / (0.5 + offset / 64)))).toEqual([-0.99, 0.99]);
  });

  it('lets two surfaces win in either order only if rounding could swap them', () => {
    expect(allows(flatScene([wall(4), wall(4.00001)]), 1, 4.00001)).toBe(true);
    expect(allows(flatScene([wall(4), wall(4.00003)]), 1, 4.00003)).toBe(false);
  });

  it('rejects an id and a depth that disagree about being empty, and NaN', () => {
    expect(allows(flatScene([]), -1, 5)).toBe(false);
    expect(allows(flatScene([wall(2)]), 0, Infinity)).toBe(false);
    expect(allows(flatScene([wall(2)]), 0, Number.NaN)).toBe(false);
  });
});
