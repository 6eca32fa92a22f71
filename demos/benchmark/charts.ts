// The results as pictures. Each has its numbers in a table too.

import { element } from '../shared/page.ts';
import { svg } from '../shared/svg.ts';
import { formatMilliseconds, labelOf, splitSweep } from './report.ts';
import type { Measurement, Results, SceneResult } from './run.ts';
import { spreadOf } from './statistics.ts';

const SHOWN_PASS_SHARE = 0.02;
const PLOT = { left: 44, right: 470, top: 10, bottom: 220, width: 490, height: 262 };

interface Bar {
  label: string;
  kind: 'zmin' | 'baseline' | 'pass';
  median: number;
  low?: number;
  high?: number;
}

function kindOf({ contender }: Measurement): Bar['kind'] {
  return contender.isZmin ? 'zmin' : 'baseline';
}

function barChart(bars: Bar[]): HTMLElement {
  const longest = Math.max(...bars.map(({ median, high = median }) => high));
  const span = (className: string, from: number, to: number): HTMLElement => {
    const made = element('span', { className });
    Object.assign(made.style, {
      left: `${(100 * from) / longest}%`,
      width: `${(100 * (to - from)) / longest}%`,
    });
    return made;
  };
  const rows = bars.flatMap(({ label, kind, median, low = median, high = median }) => [
    element('span', {}, label),
    element('span', { className: 'track' }, span(`bar ${kind}`, 0, median), span('spread', low, high)),
    element('span', {}, `${formatMilliseconds(median)} ms`),
  ]);
  return element('div', { className: 'bars' }, ...rows);
}

function passBars({ passMilliseconds = {} }: Measurement): Bar[] {
  const total = Object.values(passMilliseconds).reduce((sum, time) => sum + time, 0);
  return Object.entries(passMilliseconds)
    .filter(([, time]) => time > SHOWN_PASS_SHARE * total)
    .map(([label, median]) => ({ label, median, kind: 'pass' }));
}

function pictureOf({ picture: { width, pixels } }: SceneResult): HTMLElement {
  const image = new ImageData(pixels.slice(), width);
  const canvas = element('canvas', { width, height: image.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

function sceneFigure(result: SceneResult): HTMLElement {
  const frames = result.measurements.map((measurement) => ({
    label: labelOf(measurement, result),
    kind: kindOf(measurement),
    ...spreadOf(measurement.frameMilliseconds),
  }));
  const passes = passBars(result.measurements[0]);
  const caption = `${result.scene.name}: ${result.triangles.toLocaleString('en')} triangles`;
  const charts = [barChart(frames), ...(passes.length > 0 ? [barChart(passes)] : [])];
  return element(
    'figure',
    {},
    element('figcaption', {}, caption),
    pictureOf(result),
    element('div', {}, ...charts),
  );
}

/** A scale of whole decades that holds the values. */
function logScale(
  values: number[],
  from: number,
  to: number,
): { ticks: number[]; place(value: number): number } {
  const least = Math.floor(Math.log10(Math.min(...values)));
  const decades = Math.max(1, Math.ceil(Math.log10(Math.max(...values))) - least);
  return {
    ticks: Array.from({ length: decades + 1 }, (_, i) => Number(`1e${least + i}`)),
    place: (value) => from + ((to - from) * (Math.log10(value) - least)) / decades,
  };
}

function sweepFigure(steps: SceneResult[]): HTMLElement {
  const series = steps[0].measurements.map((first, i) => ({
    first,
    points: steps.map(({ scene, measurements }) => ({
      area: scene.trianglePixels ?? 0,
      ...spreadOf(measurements[i].frameMilliseconds),
    })),
  }));
  const all = series.flatMap(({ points }) => points);
  const x = logScale(
    all.map(({ area }) => area),
    PLOT.left,
    PLOT.right,
  );
  const y = logScale(
    all.flatMap(({ low, high }) => [low, high]),
    PLOT.bottom,
    PLOT.top,
  );
  const label = (text: string, left: number, top: number, anchor: string, className = ''): SVGElement =>
    svg('text', { x: left, y: top, 'text-anchor': anchor, class: className }, text);

  const plot = svg(
    'svg',
    { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: 'img', 'aria-label': 'Frame time by triangle size' },
    ...x.ticks.flatMap((tick) => [
      svg('path', { class: 'grid', d: `M${x.place(tick)} ${PLOT.top}V${PLOT.bottom}` }),
      label(`${tick}`, x.place(tick), PLOT.bottom + 16, 'middle'),
    ]),
    ...y.ticks.flatMap((tick) => [
      svg('path', { class: 'grid', d: `M${PLOT.left} ${y.place(tick)}H${PLOT.right}` }),
      label(`${tick}`, PLOT.left - 6, y.place(tick) + 4, 'end'),
    ]),
    label('pixels a triangle', (PLOT.left + PLOT.right) / 2, PLOT.height - 6, 'middle'),
    ...series.flatMap(({ first, points }, i) => {
      const line = points.map(({ area, median }) => `${x.place(area)} ${y.place(median)}`).join('L');
      const spreads = points.map(
        ({ area, low, high }) => `M${x.place(area)} ${y.place(low)}V${y.place(high)}`,
      );
      const className = `series-${i} ${kindOf(first)}`;
      return [
        svg('path', { class: className, d: `M${line}${spreads.join('')}` }),
        label(first.contender.name, PLOT.right - 8, PLOT.top + 18 * (i + 1), 'end', className),
      ];
    }),
  );
  const caption = element('figcaption', {}, 'sweep: milliseconds a frame, by the size of the triangles');
  return element('figure', {}, caption, pictureOf(steps[steps.length - 1]), plot);
}

export function figuresOf({ scenes }: Results): HTMLElement[] {
  const { others, steps } = splitSweep(scenes);
  return [...others.map(sceneFigure), ...(steps.length > 0 ? [sweepFigure(steps)] : [])];
}
