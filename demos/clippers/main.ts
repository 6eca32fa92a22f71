import { clipPolygon, intersectConvexPolygons, ZminError } from 'zmin/clipping';
import type { Vector2 } from 'zmin/viewing';
import { byId } from '../shared/page.ts';
import { createBoard, type Drawing, dots, NO_WINDOW, outline } from './board.ts';
import { distinct, shadedArea } from './regions.ts';
import { segmentBoard } from './segment-board.ts';

/** For each edge, the line [a, b, c] that keeps what lies to its left. */
function linesOf(polygon: number[][]): number[][] {
  return polygon.map(([x0, y0], i) => {
    const [x1, y1] = polygon[(i + 1) % polygon.length];
    return [y0 - y1, x1 - x0, x0 * y1 - x1 * y0];
  });
}

/** Counter-clockwise. A polygon's intersection with itself is that, if it is convex. */
function convex(polygon: Vector2[], name: string): Vector2[] {
  try {
    return intersectConvexPolygons(polygon, polygon);
  } catch (cause) {
    throw cause instanceof ZminError ? new Error(`${name} must stay convex`, { cause }) : cause;
  }
}

/** `clip` is given a window that has an area. */
function polygons(window: Vector2[], subject: Vector2[], clip: (window: Vector2[]) => number[][]): Drawing {
  const frame = convex(window, 'the blue window');
  const isOpen = shadedArea(frame) > 0;
  const kept = isOpen ? clip(frame) : [];
  const vertices = distinct(kept);
  const count = vertices.length === 1 ? '1 vertex' : `${vertices.length} vertices`;
  const report =
    kept.length > 0 ? `${count}, with an area of ${shadedArea(kept).toFixed(2)}.` : 'Nothing is kept.';
  return {
    graphics: [
      outline('window', window),
      outline('subject', subject),
      outline('result', kept),
      ...dots('result', vertices),
    ],
    report: isOpen ? report : NO_WINDOW,
  };
}

byId('boards').append(
  segmentBoard(),
  createBoard({
    title: 'Sutherland-Hodgman',
    method: () =>
      'Cuts any polygon with each side of a convex window in turn. Pieces stay joined along the cut.',
    figures: {
      window: [
        [4, 4],
        [16, 5],
        [17, 13],
        [9, 17],
        [3, 12],
      ],
      subject: [
        [1, 8],
        [9, 8],
        [12, 1],
        [13, 9],
        [19, 17],
        [10, 13],
        [4, 18],
      ],
    },
    draw: ({ window, subject }) => polygons(window, subject, (frame) => clipPolygon(subject, linesOf(frame))),
  }),
  createBoard({
    title: 'Convex intersection',
    method: () =>
      'Sweeps two convex polygons from left to right, and keeps what is above both floors and below both ceilings.',
    figures: {
      window: [
        [2, 6],
        [9, 2],
        [15, 7],
        [13, 15],
        [4, 14],
      ],
      subject: [
        [7, 7],
        [17, 3],
        [19, 12],
        [14, 18],
        [8, 17],
      ],
    },
    draw({ window, subject }) {
      const other = convex(subject, 'the yellow polygon');
      return polygons(window, subject, (frame) => intersectConvexPolygons(frame, other));
    },
  }),
);
