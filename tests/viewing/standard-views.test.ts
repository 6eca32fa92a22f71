import { describe, expect, test } from 'vitest';
import { fitCamera } from '../../src/viewing/fit-camera.ts';
import { closeTo, toNdc } from './support.ts';

const CUBE = { min: [-1, -1, -1], max: [1, 1, 1] };
const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

/** Where the picture shows a point, in the model's units from its centre. */
function drawn(view, point, up = undefined) {
  return toNdc(fitCamera(CUBE, { aspect: 1, orthoHeight: 2, view, up }), point).slice(0, 2);
}

function axis(name) {
  return AXES[name[1]].map((value) => (name[0] === '-' ? -value : value));
}

const drawnLengths = (view) => Object.values(AXES).map((unit) => Math.hypot(...drawn(view, unit)));

describe('the six sides', () => {
  test.each([
    ['front', '+y', '+x', '+y'],
    ['back', '+y', '-x', '+y'],
    ['left', '+y', '+z', '+y'],
    ['right', '+y', '-z', '+y'],
    ['top', '+y', '+x', '-z'],
    ['bottom', '+y', '+x', '+z'],
    ['front', '+z', '+x', '+z'],
    ['back', '+z', '-x', '+z'],
    ['left', '+z', '-y', '+z'],
    ['right', '+z', '+y', '+z'],
    ['top', '+z', '+x', '+y'],
    ['bottom', '+z', '+x', '-y'],
    ['front', '-y', '-x', '-y'],
    ['front', '+x', '-y', '+x'],
  ])('%s of a model with %s up shows %s to the right and %s upwards', (view, up, rightwards, upwards) => {
    expect(drawn(view, axis(rightwards), axis(up))).toEqual(closeTo([1, 0]));
    expect(drawn(view, axis(upwards), axis(up))).toEqual(closeTo([0, 1]));
  });
});

describe('axonometric views', () => {
  test('iso looks along the diagonal from the front, the right and above', () => {
    expect(drawnLengths('iso')).toEqual(closeTo(Array(3).fill(Math.sqrt(2 / 3))));
    expect(fitCamera(CUBE, { aspect: 1, view: 'iso' }).eye.map(Math.sign)).toEqual([1, 1, 1]);
    expect(fitCamera(CUBE, { aspect: 1, view: 'iso', up: AXES.z }).eye.map(Math.sign)).toEqual([1, -1, 1]);
  });

  test('dimetric draws depth half as long as width and height', () => {
    const [width, height, depth] = drawnLengths('dimetric');
    expect([height / width, depth / width]).toEqual(closeTo([1, 0.5]));
  });

  test('trimetric draws each axis at a scale of its own', () => {
    const [shortest, middle, longest] = drawnLengths('trimetric').sort();
    expect(Math.min(middle - shortest, longest - middle)).toBeGreaterThan(0.05);
  });

  test.each(['iso', 'dimetric', 'trimetric'])('%s keeps up upright', (view) => {
    const [x, y] = drawn(view, AXES.z, [0, 0, 7]);
    expect(x).toBeCloseTo(0, 12);
    expect(y).toBeGreaterThan(0.8);
  });
});

describe.each([
  ['cavalier', 1],
  ['cabinet', 0.5],
])('%s', (view, recession) => {
  const receding = closeTo([recession * Math.SQRT1_2, recession * Math.SQRT1_2]);

  test('draws the front true to shape', () => {
    expect(drawn(view, [0.3, -0.7, 0])).toEqual(closeTo([0.3, -0.7]));
  });

  test(`draws depth ${recession} times as long, receding at 45 degrees`, () => {
    expect(drawn(view, [0, 0, -1])).toEqual(receding);
    expect(drawn(view, [0, 1, 0], AXES.z)).toEqual(receding);
  });
});
