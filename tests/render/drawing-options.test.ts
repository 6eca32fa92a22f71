import { expect, test } from 'vitest';
import { drawingSettings, hatchAngleDegreesOf } from '../../src/render/options/drawing-options.ts';

const RED = [1, 0, 0, 1];

test('what is left out takes the line colour, and outlines are heavier than creases', () => {
  const { lines, hidden, cap, hatch } = drawingSettings({}, RED);
  expect([...Object.values(lines), hatch].map(({ color }) => color)).toEqual(Array(6).fill(RED));
  expect(lines.silhouette.widthPixels).toBeGreaterThan(lines.crease.widthPixels);
  expect(hidden.gapPixels).toBeGreaterThan(0);
  expect(cap).toBe(false);
});

test('each class has its own colour and width, or is off', () => {
  const { lines } = drawingSettings(
    { lines: { cut: { color: 'blue', widthPixels: 4 }, crease: false } },
    RED,
  );
  expect(lines.cut).toEqual({ color: [0, 0, 1, 1], widthPixels: 4 });
  expect(lines.crease).toBeUndefined();
  expect(lines.border.color).toEqual(RED);
});

test('faint lines are unbroken and fainter than dashes', () => {
  const [dashed, faint, none] = ['dashed', 'faint', 'none'].map(
    (hidden) => drawingSettings({ hidden }, RED).hidden,
  );
  expect(faint.gapPixels).toBe(0);
  expect(faint.color[3]).toBeLessThan(dashed.color[3]);
  expect(none).toBeUndefined();
});

test('successive objects are hatched at right angles', () => {
  const settings = drawingSettings({ hatch: { angleDegrees: 30 } }, RED);
  expect([0, 1, 2].map((id) => hatchAngleDegreesOf(settings, id))).toEqual([30, 120, 30]);
});

test.each([
  [{ creaseAngleDegrees: 200 }, 'creaseAngleDegrees must be from 0 to 180'],
  [{ lines: { outline: false } }, 'lines has no option "outline": it takes cut, silhouette'],
  [{ lines: { cut: 'red' } }, 'lines.cut takes an object'],
  [{ lines: { cut: { width: 2 } } }, 'lines.cut has no option "width": did you mean widthPixels?'],
  [{ lines: { cut: { widthPixels: 0 } } }, 'lines.cut.widthPixels must be greater than 0'],
  [{ lines: { border: { color: 'blurple' } } }, 'lines.border.color is not a colour'],
  [{ hidden: 'dotted' }, 'hidden must be one of dashed, faint, none'],
  [{ hiddenLines: { gapPixels: -1 } }, 'hiddenLines.gapPixels must be greater than 0'],
  [{ cap: true }, "cap must be false, 'color' or 'hatched', not true"],
  [{ hatch: { spacingPixels: 0.1 } }, 'hatch.spacingPixels must be at least 1'],
])('%j is refused', (options, message) => {
  expect(() => drawingSettings(options, RED)).toThrow(message);
});
