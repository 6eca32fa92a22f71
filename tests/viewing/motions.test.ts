import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  dolly,
  flyAlong,
  follow,
  lookAround,
  orbit,
  pan,
  perspective,
  poseFromAngles,
  poseFromView,
  roll,
  viewFromPlacement,
  viewFromPlane,
  viewFromPose,
  walk,
  zoom,
} from 'zmin/viewing';
import { multiply, rotation, translation } from '../reference/matrices.ts';
import { closeTo, distance, minus, seenBy, testRefusals, toNdc } from './support.ts';

const START = Object.freeze({ eye: Object.freeze([1, 2, 8]), target: Object.freeze([1, 2, 3]) });
const projection = perspective({ fovYDegrees: 60, aspect: 1, near: 0.1 });
const onScreen = (pose, point) => toNdc({ view: viewFromPose(pose), projection }, point).slice(0, 2);

describe('a camera', () => {
  test('from a view plane has u to the right, v up and n towards the viewer', () => {
    const view = viewFromPlane({ referencePoint: [1, 2, 3], normal: [5, 0, 0], up: [1, 0, 1] });
    expect(seenBy(view, [1 + 7, 2 + 5, 3 + 6])).toEqual(closeTo([5, 6, 7]));
  });

  test('whose up lies along the normal falls back as lookAt does', () => {
    const view = viewFromPlane({ referencePoint: [0, 0, 0], normal: [0, 1, 0] });
    expect(seenBy(view, [1, 0, -2])).toEqual(closeTo([1, 2, 0]));
  });

  test('from angles stands at its azimuth, elevation and distance', () => {
    const angles = { azimuthDegrees: 90, elevationDegrees: 30, distance: 4, target: [1, 1, 1] };
    expect(poseFromAngles(angles).eye).toEqual(closeTo([1 + Math.sqrt(12), 3, 1]));
    expect(poseFromAngles({ ...angles, azimuthDegrees: 0, up: [0, 0, 1] }).eye).toEqual(
      closeTo([1, 1 - Math.sqrt(12), 3]),
    );
  });

  test('twisted by a right angle draws up to the right', () => {
    const pose = poseFromAngles({ azimuthDegrees: 0, elevationDegrees: 0, twistDegrees: 90, distance: 4 });
    expect(seenBy(viewFromPose(pose), [0, 1, 0])).toEqual(closeTo([1, 0, -4]));
  });

  test.each([[[0, 3, 0, 3]], [[0, 0, -1, 0, 1, 0, 1, 0, 0]]])('turned left by %j looks down -x', (turn) => {
    const view = viewFromPlacement({ rotation: turn, translation: [5, 0, 0] });
    expect(seenBy(view, [1, 2, -3])).toEqual(closeTo([3, 2, -4]));
  });

  test('gives its pose back', () => {
    expect(poseFromView(viewFromPose(START), 5)).toEqual({
      eye: closeTo(START.eye),
      target: closeTo(START.target),
      up: closeTo([0, 1, 0]),
    });
  });
});

describe('an orbit', () => {
  test('goes right and up, at the same distance', () => {
    expect(orbit(START, { azimuthDegrees: 90 }).eye).toEqual(closeTo([6, 2, 3]));
    expect(orbit(START, { elevationDegrees: 90 }).eye).toEqual(closeTo([1, 7, 3]));
    expect(orbit({ ...START, up: [1, 0, 0] }, { azimuthDegrees: 90, worldUp: [1, 0, 0] }).eye).toEqual(
      closeTo([1, -3, 3]),
    );
  });

  test('passes both poles without a jump, and comes home', () => {
    let pose = START;
    for (let step = 0; step < 360; step++) {
      const next = orbit(pose, { elevationDegrees: 1 });
      expect(distance(onScreen(next, [2, 3, 3]), onScreen(pose, [2, 3, 3]))).toBeLessThan(0.01);
      pose = next;
    }
    expect(pose).toEqual({ eye: closeTo(START.eye), target: START.target, up: closeTo([0, 1, 0]) });
  });

  test('in steps ends at the sum of its angles', () => {
    const degrees = fc.integer({ min: -200, max: 200 });
    fc.assert(
      fc.property(fc.array(fc.record({ azimuthDegrees: degrees, elevationDegrees: degrees })), (steps) => {
        const sum = (key) => steps.reduce((total, step) => total + step[key], 0);
        const direct = poseFromAngles({
          azimuthDegrees: sum('azimuthDegrees'),
          elevationDegrees: sum('elevationDegrees'),
          distance: 5,
          target: START.target,
        });
        expect([...viewFromPose(steps.reduce(orbit, START))]).toEqual(closeTo([...viewFromPose(direct)]));
      }),
    );
  });
});

test('looking around keeps the eye', () => {
  expect(lookAround(START, { rightDegrees: 90 })).toMatchObject({
    eye: START.eye,
    target: closeTo([6, 2, 8]),
  });
  expect(lookAround(START, { upDegrees: 90 })).toMatchObject({
    target: closeTo([1, 7, 8]),
    up: closeTo([0, 0, 1]),
  });
});

test('a roll turns the picture clockwise', () => {
  expect(seenBy(viewFromPose(roll(START, 90)), [1, 3, 3])).toEqual(closeTo([1, 0, -5]));
});

test("a pan follows the picture's axes", () => {
  const tilted = roll(orbit(START, { azimuthDegrees: 30, elevationDegrees: 50 }), 20);
  expect(seenBy(viewFromPose(pan(tilted, { right: 2, up: -1 })), START.target)).toEqual(closeTo([-2, 1, -5]));
});

test('a dolly scales the distance, and keeps its anchor in place', () => {
  expect(dolly(START, 0.2)).toMatchObject({ eye: closeTo([1, 2, 4]), target: START.target });
  const anchor = [2, 4, -1];
  const closer = dolly(START, 0.2, anchor);
  expect(distance(closer.eye, closer.target)).toBeCloseTo(1, 9);
  expect(onScreen(closer, anchor)).toEqual(closeTo(onScreen(START, anchor)));
});

test('a zoom magnifies about its anchor, and leaves depth alone', () => {
  const view = viewFromPose(START);
  const [x, y, depth] = toNdc({ view, projection }, [2, 4, -1]);
  expect(toNdc({ view, projection: zoom(projection, 3, [0.5, -0.25]) }, [2, 4, -1])).toEqual(
    closeTo([0.5 + 3 * (x - 0.5), -0.25 + 3 * (y + 0.25), depth]),
  );
});

test.each([0, -60, -90, 90])('a walk keeps to the level, looking up by %i degrees', (upDegrees) => {
  const pose = lookAround(START, { rightDegrees: 90, upDegrees });
  const after = walk(pose, { forward: 3, right: 2, up: 1 });
  for (const key of ['eye', 'target']) expect(minus(after[key], pose[key])).toEqual(closeTo([3, 1, 2]));
});

describe('following', () => {
  const chase = {
    transform: multiply(translation([10, 0, 0]), rotation([0, 1, 0], Math.PI / 2)),
    relativePose: { eye: [0, 2, 6], target: [0, 0, 0] },
  };

  test('keeps the pose that is given relative to the object', () => {
    expect(follow(START, chase)).toEqual({
      eye: closeTo([16, 2, 0]),
      target: closeTo([10, 0, 0]),
      up: closeTo([0, 1, 0]),
    });
  });

  test.each([1, 7])('makes up half its lag in a half-life, in %i steps', (steps) => {
    let pose = START;
    for (let i = 0; i < steps; i++)
      pose = follow(pose, { ...chase, halfLifeSeconds: 2, elapsedSeconds: 2 / steps });
    expect(pose.eye).toEqual(closeTo([8.5, 2, 4]));
  });
});

describe('a flight', () => {
  const target = [0, 0.1, 0];
  const keyframes = [
    [0, [0, 0, 9]],
    [1, [5, 1, 4]],
    [4, [3, 6, -5]],
    [4.5, [-2, 1, -3]],
  ].map(([timeSeconds, eye]) => ({ timeSeconds, eye, target }));
  const eyeAt = (time) => flyAlong(keyframes, time).eye;

  test('passes through its keyframes, and rests beyond them', () => {
    for (const { timeSeconds, eye } of keyframes) expect(eyeAt(timeSeconds)).toEqual(closeTo(eye));
    expect([eyeAt(-1), eyeAt(9)]).toEqual([keyframes[0].eye, keyframes[3].eye]);
  });

  test.each([1, 4])('has no kink at %i s', (time) => {
    const velocity = (from) => minus(eyeAt(from + 1e-7), eyeAt(from)).map((step) => step / 1e-7);
    expect(velocity(time - 1e-7)).toEqual(closeTo(velocity(time), 3));
  });

  test('keeps a target and an up that all keyframes share', () => {
    expect(flyAlong(keyframes, 2.3)).toMatchObject({ target, up: [0, 1, 0] });
  });

  test('keeps a steady speed along a line, however the keyframes are spaced', () => {
    const line = [0, 1, 5, 6].map((timeSeconds) => ({ timeSeconds, eye: [2 * timeSeconds, 0, 9], target }));
    for (const time of [0.3, 2, 5.9]) expect(flyAlong(line, time).eye).toEqual(closeTo([2 * time, 0, 9]));
  });

  test('has a view even as it passes through its target', () => {
    const through = [
      { timeSeconds: 0, eye: [0, 0, 1], target: [0, 0, 0] },
      { timeSeconds: 2, eye: [0, 0, -1], target: [0, 0, 0], up: [0, -1, 0] },
    ];
    expect(seenBy(viewFromPose(flyAlong(through, 1)), [0, 1, -1])).toEqual(closeTo([0, 1, -1]));
  });
});

testRefusals([
  [() => orbit({ eye: [1, 2, 3], target: [1, 2, 3] }, {}), 'eye and target are the same point'],
  [() => orbit(START, { azimuthDegrees: NaN }), 'azimuthDegrees must be a finite number'],
  [() => walk(START, { worldUp: [0, 0, 0] }), 'worldUp must not be the zero vector'],
  [() => dolly(START, 0), 'factor must be greater than 0'],
  [() => pan(undefined, {}), 'eye must have 3 numbers'],
  [
    () => poseFromAngles({ azimuthDegrees: 0, elevationDegrees: 0, distance: -1 }),
    'distance must be greater than 0',
  ],
  [
    () => viewFromPlane({ referencePoint: [0, 0, 0], normal: [0, 0, 0] }),
    'normal must not be the zero vector',
  ],
  [
    () => viewFromPlacement({ rotation: [0, 0, 0, 0], translation: [0, 0, 0] }),
    'rotation must not be the zero quaternion',
  ],
  [
    () => viewFromPlacement({ rotation: [-1, 0, 0, 0, 1, 0, 0, 0, 1], translation: [0, 0, 0] }),
    'rotation must only turn',
  ],
  [
    () => follow(START, { transform: translation([0, 0, 0]), relativePose: START, halfLifeSeconds: 1 }),
    'elapsedSeconds must be',
  ],
  [() => flyAlong([], 0), 'keyframes must hold at least one'],
  [
    () =>
      flyAlong(
        [
          { ...START, timeSeconds: 1 },
          { ...START, timeSeconds: 1 },
        ],
        0,
      ),
    'keyframes[0].timeSeconds (1) must be less than keyframes[1]',
  ],
]);
