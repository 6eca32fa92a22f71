import { type Vector2, windowToViewport } from 'zmin/viewing';
import { element } from '../shared/page.ts';
import { createKnob, moveKnob, svg } from '../shared/svg.ts';

/** The grid runs from 0 to this, both ways. */
export const GRID_SIZE = 20;
export const NO_WINDOW = 'Nothing is kept: the window has no area.';
const NUMBER_STEP = 5;
const SIDE_PIXELS = 360;
const [SCALE_X, , , SCALE_Y, LEFT, TOP] = windowToViewport(
  { left: -1, right: GRID_SIZE + 1, bottom: -1, top: GRID_SIZE + 1 },
  { width: SIDE_PIXELS, height: SIDE_PIXELS },
);

type Point = readonly number[];

export interface Drawing {
  graphics: SVGElement[];
  report: string;
}

export interface BoardOptions<Name extends string> {
  title: string;
  /** A sentence on how it works. */
  method(): string;
  /** The points that can be dragged, by the name of their figure. */
  figures: Record<Name, Vector2[]>;
  /** May throw, to refuse a move. */
  draw(figures: Record<Name, Vector2[]>): Drawing;
  controls?: HTMLElement;
}

function onBoard([x, y]: Point): Vector2 {
  return [LEFT + SCALE_X * x, TOP + SCALE_Y * y];
}

/** Two points make a line, and one a dot. */
export function outline(className: string, points: readonly Point[]): SVGElement {
  return svg('path', { class: className, d: points.length > 0 ? `M${points.map(onBoard).join('L')}Z` : '' });
}

export function dots(className: string, points: readonly Point[]): SVGElement[] {
  return points.map(onBoard).map(([cx, cy]) => svg('circle', { class: className, cx, cy, r: 3 }));
}

export function caption(point: Point, text: string): SVGElement {
  const [x, y] = onBoard(point);
  return svg('text', { x, y }, text);
}

/** A grid with points to drag, and below it a line about the result. */
export function createBoard<Name extends string>({
  title,
  method,
  figures,
  draw,
  controls,
}: BoardOptions<Name>): HTMLElement {
  const [graphics, report, about] = [svg('g'), element('output', {}), element('p', {})];
  function redraw(): void {
    const drawing = draw(figures);
    graphics.replaceChildren(...drawing.graphics);
    report.textContent = drawing.report;
    about.textContent = method();
  }

  const knobs = Object.entries<Vector2[]>(figures).flatMap(([name, points]) =>
    points.map((_, i) => {
      function moveTo(place: Point): void {
        const before = points[i];
        points[i] = place.map((value) => Math.min(Math.max(Math.round(value), 0), GRID_SIZE)) as Vector2;
        try {
          redraw();
        } catch (refusal) {
          points[i] = before;
          report.textContent = `Refused: ${refusal instanceof Error ? refusal.message : refusal}.`;
        }
        moveKnob(knob, onBoard(points[i]));
      }
      const knob = createKnob(
        `${title}: ${name} ${i + 1}`,
        { class: `knob ${name}`, r: 5.5 },
        {
          onDrag: ([x, y]) => moveTo([(x - LEFT) / SCALE_X, (y - TOP) / SCALE_Y]),
          onStep: ([right, up]) => moveTo([points[i][0] + right, points[i][1] + up]),
        },
      );
      moveKnob(knob, onBoard(points[i]));
      return knob;
    }),
  );

  const grid = Array.from({ length: GRID_SIZE + 1 }, (_, i) => [
    outline('grid', [
      [i, 0],
      [i, GRID_SIZE],
    ]),
    outline('grid', [
      [0, i],
      [GRID_SIZE, i],
    ]),
  ]).flat();
  const numbers = Array.from({ length: GRID_SIZE / NUMBER_STEP + 1 }, (_, i) => i * NUMBER_STEP).flatMap(
    (at) => [caption([at, -0.55], `${at}`), caption([-0.55, at], `${at}`)],
  );
  const board = svg(
    'svg',
    { viewBox: `0 0 ${SIDE_PIXELS} ${SIDE_PIXELS}` },
    ...grid,
    svg('g', { 'aria-hidden': 'true' }, ...numbers),
    graphics,
    ...knobs,
  );
  controls?.addEventListener('input', redraw);
  redraw();
  return element(
    'section',
    { ariaLabel: title },
    element('h2', {}, title),
    board,
    report,
    ...(controls ? [controls] : []),
    about,
  );
}
