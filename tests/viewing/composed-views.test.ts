import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  fitCamera,
  lookAt,
  mirrorViews,
  panoramaViews,
  perspective,
  planarShadow,
  project,
  rayThroughPixel,
  stereoViews,
} from 'zmin/viewing';
import { closeTo, divided, numberIn, testRefusals, times } from './support.ts';

const SIZE = { width: 400, height: 100 };
const projection = perspective({ fovYDegrees: 90, aspect: 2, near: 0.1, far: 50 });
const camera = { view: lookAt([0, 1, 6], [0, 1, 0]), projection };
const STEREO = { eyeSeparation: 0.5, convergenceDistance: 4, viewport: SIZE };

describe('a stereo pair', () => {
  const views = stereoViews(camera, STEREO);

  test.each([
    [2, -6.25],
    [4, 0],
    [8, 3.125],
  ])('draws a point %i away at one height, with a parallax of %f pixels', (distance, parallax) => {
    const [left, right] = views.map((view) => project([1.5, 2, 6 - distance], view.camera, view.viewport));
    expect([right[0] - 200 - left[0], right[1] - left[1]]).toEqual(closeTo([parallax, 0]));
  });

  test('has the left eye on the left, unless it is for crossed eyes', () => {
    expect(times(views[0].camera.view, [-0.25, 1, 6])).toEqual(closeTo([0, 0, 0, 1]));
    expect(views.map(({ viewport }) => viewport.x)).toEqual([0, 200]);
    expect(
      stereoViews(camera, { ...STEREO, layout: 'cross-eyed' }).map(({ viewport }) => viewport.x),
    ).toEqual([200, 0]);
  });

  test('as an anaglyph shares out the colours of one viewport', () => {
    expect(stereoViews(camera, { ...STEREO, layout: 'anaglyph' })).toMatchObject([
      { viewport: SIZE, colorMask: [true, false, false] },
      { viewport: SIZE, colorMask: [false, true, true] },
    ]);
  });
});

describe.each([
  [360, undefined],
  [200, 3],
])('a panorama of %i degrees', (fovXDegrees, stripCount) => {
  const views = panoramaViews({ view: camera.view, fovXDegrees, stripCount, viewport: SIZE, near: 0.1 });
  const sight = (view, x, y) => rayThroughPixel([x, y], view.camera, view.viewport).direction;

  test('has the same line of sight on both sides of each seam', () => {
    for (let i = 1; i < views.length; i++) {
      const { x } = views[i].viewport;
      for (const y of [0, 30, 100]) expect(sight(views[i - 1], x, y)).toEqual(closeTo(sight(views[i], x, y)));
    }
  });

  test('spans that angle, from left to right', () => {
    const half = (fovXDegrees * Math.PI) / 360;
    expect(sight(views[0], 0, 50)).toEqual(closeTo([-Math.sin(half), 0, -Math.cos(half)]));
    expect(sight(views[0], 5, 50)[0]).toBeLessThan(0);
    expect(sight(views.at(-1), 400, 50)).toEqual(closeTo([Math.sin(half), 0, -Math.cos(half)]));
  });
});

describe('a mirror in the plane x = -2', () => {
  const mirror = { plane: [3, 0, 0, 6], within: 'glass' };
  const bounds = { min: [-9, -9, -9], max: [9, 9, 9] };
  const isInside = (place) =>
    place !== undefined && [400, 100, 1].every((end, i) => place[i] >= 0 && place[i] <= end);

  describe.each([
    ['faced', { view: lookAt([5, 1, 2], [-2, 0, 0]), projection }],
    ['seen at the side of the picture', { view: lookAt([0, 1, 6], [1, 1, 0]), projection }],
    ['with no far plane', { ...camera, projection: perspective({ fovYDegrees: 90, aspect: 2, near: 0.1 }) }],
    ['under a negated projection', { ...camera, projection: projection.map((entry) => -entry) }],
    ['in a cavalier view', fitCamera(bounds, { aspect: 2, view: 'cavalier' })],
  ])('%s', (_, direct) => {
    const [reflected] = mirrorViews(direct, mirror);
    const coordinate = numberIn(-8, 8);

    test('shows a point where its image would be seen, and nothing behind the glass or on it', () => {
      let seenCount = 0;
      fc.assert(
        fc.property(numberIn(0.01, 7), coordinate, coordinate, (gap, y, z) => {
          const image = project([-2 - gap, y, z], direct, SIZE);
          for (const x of [-2, -2 - gap])
            expect(isInside(project([x, y, z], reflected.camera, SIZE))).toBe(false);
          if (!isInside(image)) return;
          const place = project([-2 + gap, y, z], reflected.camera, SIZE);
          expect(place.slice(0, 2)).toEqual(closeTo(image.slice(0, 2), 6));
          expect(place[2] > 0 && place[2] <= 1).toBe(true);
          seenCount++;
        }),
        { numRuns: 200 },
      );
      expect(seenCount).toBeGreaterThan(0);
    });

    test('turns the winding over', () => {
      expect(reflected).toMatchObject({ camera: { frontFace: 'clockwise' }, within: 'glass' });
    });
  });

  test.each([
    ['from behind', [-5, 0, 0], [0, 0, 0]],
    ['with the back to it', [0, 0, 0], [5, 0, 0]],
  ])('gives no view %s', (_, eye, target) => {
    expect(mirrorViews({ view: lookAt(eye, target), projection }, mirror)).toEqual([]);
  });
});

describe.each([[[0, 2, 0, -2]], [[0, -1, 0, 1]]])('a shadow on the plane %j', (plane) => {
  test('from a point lies on the line through it, and has w > 0 only below the light', () => {
    const shadow = planarShadow(plane, { position: [1, 5, 0] });
    expect(divided(times(shadow, [2, 4, 1]))).toEqual(closeTo([5, 1, 4]));
    expect([4, 6].map((y) => Math.sign(times(shadow, [2, y, 1])[3]))).toEqual([1, -1]);
  });

  test('from a direction is affine', () => {
    expect(times(planarShadow(plane, { direction: [1, -2, 0] }), [2, 5, 1])).toEqual(closeTo([4, 1, 1, 1]));
  });
});

testRefusals([
  [
    () => stereoViews(camera, { ...STEREO, convergenceDistance: 0 }),
    'convergenceDistance must be greater than 0',
  ],
  [
    () => panoramaViews({ view: camera.view, fovXDegrees: 360, stripCount: 2, viewport: SIZE, near: 1 }),
    'stripCount (2) must leave',
  ],
  [() => mirrorViews(camera, { plane: [0, 0, 0, 1] }), 'plane has no direction'],
  [() => planarShadow([0, 1, 0, 0], { position: [1, 0, 1] }), 'light.position lies in the plane'],
  [() => planarShadow([0, 1, 0, 0], { direction: [1, 0, 1] }), 'light.direction runs along the plane'],
  [() => planarShadow([0, 1, 0, 0]), 'light.direction must have 3 numbers'],
]);
