import * as three from 'three';
import { describe, expect, test } from 'vitest';
import {
  frustum,
  lookAt,
  oblique,
  orthographic,
  perspective,
  project,
  rayThroughPixel,
  viewFromPlacement,
} from 'zmin/viewing';
import { clipSpaceOf } from '../../src/viewing/clip-space.ts';
import { identity, multiply, rotation, scaling } from '../reference/matrices.ts';
import { closeTo, seenBy, testRefusals, toNdc } from './support.ts';

const SIZE = { width: 300, height: 200 };
const PLANES = { near: 2, far: 30 };
const WINDOW = { left: -1, right: 2, bottom: -0.5, top: 1 };
const BUILDERS = {
  perspective: (more) => perspective({ fovYDegrees: 50, aspect: 1.5, ...PLANES, ...more }),
  frustum: (more) => frustum({ ...WINDOW, ...PLANES, ...more }),
  orthographic: (more) => orthographic({ ...WINDOW, ...PLANES, ...more }),
  oblique: (more) => oblique({ ...WINDOW, ...PLANES, depthScale: 'cabinet', ...more }),
};

describe.each(Object.entries(BUILDERS))('%s', (_, build) => {
  const plain = { view: identity(), projection: build() };

  describe.each([
    ['right', -1],
    ['left', 1],
  ])('%s-handed', (handedness, ahead) => {
    describe.each([
      ['zero-to-one', 0, 1],
      ['negative-one-to-one', -1, 1],
      ['reversed', 1, 0],
    ])('with depth %s', (depth, atNear, atFar) => {
      const camera = { view: identity(), projection: build({ depth, handedness }), depth, handedness };

      test('gives the planes their depths', () => {
        const depths = [2, 30].map((distance) => toNdc(camera, [0.3, 0.2, ahead * distance])[2]);
        expect(depths).toEqual(closeTo([atNear, atFar]));
      });

      test.each([1, -2])('times %i, is understood as the plain one is', (factor) => {
        const multiplied = { ...camera, projection: camera.projection.map((entry) => factor * entry) };
        expect(project([0.3, 0.2, 7 * ahead], multiplied, SIZE)).toEqual(
          closeTo(project([0.3, 0.2, -7], plain, SIZE)),
        );
        expect(clipSpaceOf(multiplied).nearPlane).toEqual(closeTo(clipSpaceOf(plain).nearPlane));
        expect(clipSpaceOf(multiplied).farPlane).toEqual(closeTo(clipSpaceOf(plain).farPlane));
      });
    });
  });

  test('reversed depth is recognised without being stated', () => {
    const camera = { ...plain, projection: build({ depth: 'reversed' }) };
    expect(project([0.3, 0.2, -7], camera, SIZE)).toEqual(closeTo(project([0.3, 0.2, -7], plain, SIZE)));
  });
});

test('a left-handed view has x to the right and z ahead, and its fronts wind clockwise', () => {
  const view = lookAt([1, 2, -5], [1, 2, 0], [0, 1, 0], 'left');
  expect(seenBy(view, [2, 4, 0])).toEqual(closeTo([1, 2, 5]));
  const camera = { view, projection: BUILDERS.perspective({ handedness: 'left' }), handedness: 'left' };
  expect(clipSpaceOf(camera).frontFace).toBe('clockwise');
  expect(clipSpaceOf({ ...camera, frontFace: 'counter-clockwise' }).frontFace).toBe('counter-clockwise');
});

describe.each([
  ['perspective', () => new three.PerspectiveCamera(50, 1.5, 0.5, 40)],
  ['orthographic', () => new three.OrthographicCamera(-2, 4, 3, -1, 0, 40)],
])('a %s camera of three.js', (_, create) => {
  describe.each([
    ['negative-one-to-one', three.WebGLCoordinateSystem],
    ['zero-to-one', three.WebGPUCoordinateSystem],
  ])('with depth %s', (depth, coordinateSystem) => {
    const theirs = Object.assign(create(), { coordinateSystem });
    theirs.position.set(3, 2, 6);
    theirs.lookAt(0.5, 0, -1);
    theirs.setViewOffset(600, 400, 100, 50, 300, 200);
    theirs.updateMatrixWorld();
    const camera = {
      view: theirs.matrixWorldInverse.elements,
      projection: theirs.projectionMatrix.elements,
      depth,
    };

    test('projects as it does there', () => {
      const { x, y, z } = new three.Vector3(0.2, 0.7, -1).project(theirs);
      const expected = [150 * (1 + x), 100 * (1 - y), depth === 'zero-to-one' ? z : (z + 1) / 2];
      expect(project([0.2, 0.7, -1], camera, SIZE)).toEqual(closeTo(expected));
    });

    test('has the same lines of sight', () => {
      const caster = new three.Raycaster();
      caster.setFromCamera(new three.Vector2(0.5, -0.2), theirs);
      const { origin, direction } = rayThroughPixel([225, 120], camera, SIZE);
      expect(direction).toEqual(closeTo(caster.ray.direction.toArray()));
      expect(caster.ray.distanceToPoint(new three.Vector3(...origin))).toBeCloseTo(0, 6);
    });

    test('has the view of its placement', () => {
      const view = viewFromPlacement({ rotation: theirs.quaternion.toArray(), translation: [3, 2, 6] });
      expect([...view]).toEqual(closeTo(camera.view));
    });
  });
});

const plain = { view: identity(), projection: BUILDERS.perspective() };
const flattened = multiply(rotation([1, 2, 3], 1), scaling([1, 0, 1]), rotation([3, 1, 2], 2));
testRefusals([
  [() => clipSpaceOf({ ...plain, depth: 'gl' }), 'camera.depth must be one of'],
  [() => clipSpaceOf({ ...plain, frontFace: 'cw' }), 'camera.frontFace must be one of'],
  [() => clipSpaceOf({ ...plain, handedness: 'left' }), "camera.handedness must be 'right'"],
  [
    () => clipSpaceOf({ ...plain, projection: BUILDERS.frustum({ handedness: 'left' }) }),
    "camera.handedness must be 'left'",
  ],
  [() => clipSpaceOf({ ...plain, view: flattened }), 'camera.view is singular'],
  [() => BUILDERS.perspective({ handedness: 'both' }), 'handedness must be one of'],
]);
