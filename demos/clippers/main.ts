import { clipPolygon, intersectConvexPolygons } from 'zmin/clipping';
import type { Vector2 } from 'zmin/viewing';
import { byId } from '../shared/page.ts';
import { createBoard, type Drawing, dots, outline } from './board.ts';
import { segmentBoard } from './segment-board.ts';

/** For each edge, the line [a, b, c] that keeps what lies to its left. */
function linesOf(polygon: number[][]): number[][] {
  return polygon.map(([x0, y0], i) => {
    const [x1, y1] = polygon[(i + 1) % polygon.length];
    return [y0 - y1, x1 - x0, x0 * y1 - x1 * y0];
  });
}

function polygons(window: Vector2[], subject: Vector2[], kept: number[][]): Drawing {
  const area = Math.abs(linesOf(kept).reduce((sum, line) => sum + line[2] / 2, 0));
  const count = kept.length === 1 ? '1 vertex' : `${kept.length} vertices`;
  return {
    graphics: [
      outline('window', window),
      outline('subject', subject),
      outline('result', kept),
      ...dots('result', kept),
    ],
    report: kept.length > 0 ? `${count}, with an area of ${area.toFixed(2)}.` : 'Nothing is kept.',
  };
}

byId('boards').append(
  segmentBoard(),
  createBoard({
    title: 'Sutherland-Hodgman',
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
    // A polygon's intersection with itself is the polygon, counter-clockwise, if it is convex.
    draw: ({ window, subject }) =>
      polygons(window, subject, clipPolygon(subject, linesOf(intersectConvexPolygons(window, window)))),
  }),
  createBoard({
    title: 'Convex intersection',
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
    draw: ({ window, subject }) => polygons(window, subject, intersectConvexPolygons(window, subject)),
  }),
);
