import { clipCohenSutherland, clipLiangBarsky, clipNichollLeeNicholl, outcode } from 'zmin/clipping';
import type { Vector2 } from 'zmin/viewing';
import { addChoice } from '../shared/controls.ts';
import { element } from '../shared/page.ts';
import { caption, createBoard, dots, GRID_SIZE, NO_WINDOW, outline } from './board.ts';

interface Rectangle {
  min: Vector2;
  max: Vector2;
}

/** Reaches off the board from anywhere on it. */
const FAR = 2 * GRID_SIZE;

function cornersOf({ min, max }: Rectangle): Vector2[] {
  return [min, [max[0], min[1]], max, [min[0], max[1]]];
}

function along(from: Vector2, to: Vector2, t: number): Vector2 {
  return [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
}

function sideLines({ min, max }: Rectangle): SVGElement[] {
  return [min, max].flatMap(([x, y]) => [
    outline('guide', [
      [x, -FAR],
      [x, FAR],
    ]),
    outline('guide', [
      [-FAR, y],
      [FAR, y],
    ]),
  ]);
}

function regionCodes(box: Rectangle): SVGElement[] {
  const [xs, ys] = [0, 1].map((axis) => [
    (box.min[axis] - 1) / 2,
    (box.min[axis] + box.max[axis]) / 2,
    (box.max[axis] + GRID_SIZE + 1) / 2,
  ]);
  const codes = xs.flatMap((x) =>
    ys.map((y) => caption([x, y], outcode([x, y], box).toString(2).padStart(4, '0'))),
  );
  return [...sideLines(box), ...codes];
}

function parameters(box: Rectangle, [from, to]: Vector2[]): SVGElement[] {
  const crossings = [0, 1].flatMap((axis) =>
    [box.min, box.max].map((bound) => (bound[axis] - from[axis]) / (to[axis] - from[axis])),
  );
  const graphics = crossings.filter(Number.isFinite).flatMap((t) => {
    const [x, y] = along(from, to, t);
    return [...dots('crossing', [[x, y]]), caption([x, y + 1], `t = ${t.toFixed(2)}`)];
  });
  return [...sideLines(box), outline('guide', [along(from, to, -FAR), along(from, to, FAR)]), ...graphics];
}

function cornerRays(box: Rectangle, [from]: Vector2[]): SVGElement[] {
  return cornersOf(box).map((corner) => outline('guide', [from, along(from, corner, FAR)]));
}

/** Each clipper, a drawing of what it decides by, and a sentence on that. */
const CLIPPERS = {
  'Cohen-Sutherland': [
    clipCohenSutherland,
    regionCodes,
    'Gives each end a bit for each side that it is outside of, and cuts at those sides until both are inside or share a bit.',
  ],
  'Liang-Barsky': [
    clipLiangBarsky,
    parameters,
    'Finds how far along the segment each side is crossed, and keeps from the last entry to the first exit.',
  ],
  'Nicholl-Lee-Nicholl': [
    clipNichollLeeNicholl,
    cornerRays,
    'Tells from rays through the corners which sides the segment crosses, and computes only those crossings.',
  ],
} as const;

export function segmentBoard(): HTMLElement {
  const controls = element('form', {});
  const chosen = addChoice(controls, 'Clipper', Object.keys(CLIPPERS) as (keyof typeof CLIPPERS)[]);
  return createBoard({
    title: 'Segment',
    method: () => CLIPPERS[chosen()][2],
    controls,
    figures: {
      window: [
        [5, 6],
        [15, 14],
      ],
      subject: [
        [1, 5],
        [17, 17],
      ],
    },
    draw({ window: [a, b], subject }) {
      const [min, max] = [Math.min, Math.max].map((end): Vector2 => [end(a[0], b[0]), end(a[1], b[1])]);
      const [clip, workings] = CLIPPERS[chosen()];
      const isOpen = min[0] < max[0] && min[1] < max[1];
      const kept = isOpen ? clip(subject[0], subject[1], { min, max }) : undefined;
      const [from, to] = kept?.map((end) => end.map((value) => Number(value.toFixed(2))).join(', ')) ?? [];
      return {
        graphics: [
          outline('window', cornersOf({ min, max })),
          outline('subject', subject),
          outline('result', kept ?? []),
          ...dots('result', kept ?? []),
          ...workings({ min, max }, subject),
        ],
        report: kept ? `Kept from (${from}) to (${to}).` : isOpen ? 'Nothing is kept.' : NO_WINDOW,
      };
    },
  });
}
