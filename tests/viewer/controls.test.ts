import { describe, expect, test } from 'vitest';
import { perspective, poseFromAngles, project, viewFromPose } from 'zmin/viewing';
import { Gestures, wheelGesture } from '../../src/viewer/controls/gestures.ts';
import { distanceOf, steer } from '../../src/viewer/controls/steering.ts';

const SIZE = { width: 400, height: 300 };

function at(x, y, more = {}) {
  return { id: 1, place: [x, y], milliseconds: 0, buttons: 1, hasShift: false, isTouch: false, ...more };
}

function rigWith(more = {}) {
  const rig = {
    pose: { eye: [0, 0, 10], target: [0, 0, 0], up: [0, 1, 0] },
    fovYDegrees: 90,
    onMove: (pose) => Object.assign(rig, { pose }),
    ...more,
  };
  return rig;
}

function placeOf(point, { pose, fovYDegrees }) {
  const projection = perspective({ fovYDegrees, aspect: 4 / 3, near: 0.1 });
  return project(point, { view: viewFromPose(pose), projection }, { x: 0, y: 0, ...SIZE }).slice(0, 2);
}

const near = (values) => values.map((value) => expect.closeTo(value, 9));

describe('gestures', () => {
  test.each([
    ['left', {}, 'turn'],
    ['right', { buttons: 2 }, 'pan'],
    ['middle', { buttons: 4 }, 'pan'],
    ['Shift', { hasShift: true }, 'pan'],
    ['finger', { isTouch: true }, 'turn'],
  ])('a %s drag loses none of its way, and ends in no tap', (_, how, kind) => {
    const gestures = new Gestures();
    gestures.press(at(0, 0, how));
    const moves = [2, 20, 21].flatMap((x) => gestures.move(at(x, 0, how)));
    expect(new Set(moves.map((move) => move.kind))).toEqual(new Set([kind]));
    expect(moves.reduce((sum, { from, to }) => sum + to[0] - from[0], 0)).toBe(21);
    expect(gestures.release(at(21, 0, how))).toEqual([]);
  });

  test('a pointer that is not down, or was cancelled, does nothing', () => {
    const gestures = new Gestures();
    expect(gestures.move(at(50, 0))).toEqual([]);
    gestures.press(at(0, 0));
    gestures.cancel(1);
    expect([...gestures.move(at(50, 0)), ...gestures.release(at(50, 0))]).toEqual([]);
  });

  test('a second tap is double only if it is soon and near, and a third starts anew', () => {
    const gestures = new Gestures();
    const tap = ([x, milliseconds]) => {
      gestures.press(at(x, 0, { milliseconds }));
      gestures.move(at(x + 2, 0, { milliseconds }));
      return gestures.release(at(x + 2, 0, { milliseconds }))[0].kind;
    };
    const taps = [0, 100, 200, 2000].map((time) => [0, time]);
    expect([...taps, [90, 2100]].map(tap)).toEqual(['tap', 'double-tap', 'tap', 'tap', 'tap']);
  });

  test('two fingers keep what is under each of them, and lift without a tap', () => {
    const [gestures, rig] = [new Gestures(), rigWith()];
    // At the target, 20 units fill 300 pixels.
    gestures.press(at(170, 150, { id: 1, isTouch: true }));
    gestures.press(at(230, 150, { id: 2, isTouch: true }));
    for (const [id, x] of [
      [1, 100],
      [2, 340],
    ]) {
      for (const gesture of gestures.move(at(x, 150, { id, isTouch: true }))) steer(rig, gesture, SIZE);
    }
    expect(placeOf([-2, 0, 0], rig)).toEqual(near([100, 150]));
    expect(placeOf([2, 0, 0], rig)).toEqual(near([340, 150]));
    expect([1, 2].flatMap((id) => gestures.release(at(0, 0, { id })))).toEqual([]);
  });
});

describe('steering', () => {
  test('the wheel zooms about the cursor, at every depth', () => {
    const rig = rigWith();
    steer(rig, wheelGesture({ deltaY: -200, deltaMode: 0, ctrlKey: false }, [260, 120]), SIZE);
    expect(distanceOf(rig.pose)).toBeLessThan(8);
    expect(placeOf([4, 2, 0], rig)).toEqual(near([260, 120]));
    expect(placeOf([8, 4, -10], rig)).toEqual(near([260, 120]));
  });

  test('zooming stops at a limit, and does not leap to one from beyond it', () => {
    const zoomed = (limits, factor) => {
      const rig = rigWith(limits);
      steer(rig, { kind: 'zoom', factor, at: [200, 150] }, SIZE);
      return distanceOf(rig.pose);
    };
    const limits = { minDistance: 4, maxDistance: 12 };
    expect([zoomed(limits, 0), zoomed(limits, Infinity)]).toEqual(near([4, 12]));
    expect([zoomed({ maxDistance: 2 }, 2), zoomed({ maxDistance: 2 }, 0.9)]).toEqual(near([10, 9]));
  });

  test('a drag to the right across a third of the shorter side shows the left, whichever axis is up', () => {
    const rig = rigWith({ worldUp: [0, 0, 1], pose: { eye: [0, -10, 0], target: [0, 0, 0], up: [0, 0, 1] } });
    steer(rig, { kind: 'turn', from: [0, 0], to: [100, 0] }, SIZE);
    expect(rig.pose.eye).toEqual(near([-10, 0, 0]));
  });

  test.each([20, 160])('the near side follows the hand at an elevation of %i', (elevationDegrees) => {
    const rig = rigWith({ pose: poseFromAngles({ azimuthDegrees: 0, elevationDegrees, distance: 10 }) });
    const nearSide = rig.pose.eye.map((value) => value / 10);
    steer(rig, { kind: 'turn', from: [0, 0], to: [10, 10] }, SIZE);
    const [x, y] = placeOf(nearSide, rig);
    expect([x > 201, y > 151]).toEqual([true, true]);
  });
});
