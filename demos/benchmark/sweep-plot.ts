// The sweep as an SVG document that stands alone, for the page and for the docs.

import { describeAdapter } from '../shared/adapter.ts';
import { contendersIn, ownMeasurements, type Results } from './results.ts';
import { type Spread, spreadOf } from './statistics.ts';

const SIZE = { width: 720, height: 400 };
const PLOT = { left: 64, right: 550, top: 62, bottom: 350 };
const INK = { paper: '#1f232b', grid: '#343a46', faint: '#9ba3b2', text: '#e8e6e1' };
const COLORS = ['#6fd3ae', '#e8a45c', '#7fb2f0', '#e58ac0', '#e6df73', '#b9a0f5', '#e8e6e1'];
/** Lines differ in more than colour, for readers who cannot tell the colours apart. */
const DASHES = ['none', '8 4', '2 4', '12 4 2 4', '4 4', '16 4', '2 8'];

type Step = Spread & { area: number };

interface Scale {
  ticks: number[];
  place(value: number): number;
}

function escaped(text: string | number): string {
  return String(text)
    .replace(/\p{Cc}/gu, ' ')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function tag(name: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${pairs.join('')}>${content}</${name}>`;
}

function label(text: string, x: number, y: number, attributes: Record<string, string | number> = {}): string {
  return tag('text', { x, y, fill: INK.faint, ...attributes }, escaped(text));
}

/** A scale of whole decades that holds the values. */
function logScale(values: number[], from: number, to: number): Scale {
  const least = Math.floor(Math.log10(Math.min(...values)));
  const decades = Math.max(1, Math.ceil(Math.log10(Math.max(...values))) - least);
  return {
    ticks: Array.from({ length: decades + 1 }, (_, i) => Number(`1e${least + i}`)),
    place: (value) => Math.round(10 * (from + ((to - from) * (Math.log10(value) - least)) / decades)) / 10,
  };
}

function axes(x: Scale, y: Scale): string[] {
  const lines = [
    ...x.ticks.map((tick) => `M${x.place(tick)} ${PLOT.top}V${PLOT.bottom}`),
    ...y.ticks.map((tick) => `M${PLOT.left} ${y.place(tick)}H${PLOT.right}`),
  ];
  return [
    tag('path', { d: lines.join(''), stroke: INK.grid }),
    ...x.ticks.map((tick) =>
      label(tick.toLocaleString('en'), x.place(tick), PLOT.bottom + 18, { 'text-anchor': 'middle' }),
    ),
    ...y.ticks.map((tick) =>
      label(tick.toLocaleString('en'), PLOT.left - 8, y.place(tick) + 4, { 'text-anchor': 'end' }),
    ),
    label('pixels a triangle', (PLOT.left + PLOT.right) / 2, PLOT.bottom + 38, { 'text-anchor': 'middle' }),
  ];
}

/** A line through the medians, a stroke between the quartiles of each, and an entry in the legend. */
function series(contender: string, steps: Step[], index: number, x: Scale, y: Scale): string {
  const color = COLORS[index % COLORS.length];
  const line = steps.map(({ area, median }) => `${x.place(area)} ${y.place(median)}`).join('L');
  const spreads = steps.map(({ area, low, high }) => `M${x.place(area)} ${y.place(low)}V${y.place(high)}`);
  const legendY = PLOT.top + 8 + 22 * index;
  const pen = { fill: 'none', stroke: color, 'stroke-width': 2 };
  const parts = [
    tag('path', {
      ...pen,
      d: `M${line}M${PLOT.right + 16} ${legendY}h28`,
      'stroke-dasharray': DASHES[index % DASHES.length],
    }),
    tag('path', { ...pen, d: spreads.join('') }),
    ...steps.map(({ area, median }) =>
      tag('circle', { cx: x.place(area), cy: y.place(median), r: 3, fill: color }),
    ),
    label(contender, PLOT.right + 52, legendY + 4, { fill: color }),
  ];
  return tag('g', { class: 'series' }, parts.join(''));
}

/** Nothing if the results hold no step of the sweep. */
export function sweepPlotOf({ scenes, adapter, size }: Results): string | undefined {
  const sweep = scenes.filter(({ trianglePixels }) => trianglePixels);
  const contenders = contendersIn(sweep);
  if (contenders.length === 0) return undefined;
  const stepsOf = (contender: string): Step[] =>
    sweep.flatMap((result) =>
      ownMeasurements(result)
        .filter((found) => found.contender === contender)
        .map(({ frameMilliseconds }) => ({
          area: result.trianglePixels ?? 0,
          ...spreadOf(frameMilliseconds),
        })),
    );
  const all = contenders.flatMap(stepsOf);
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
  const title = 'Milliseconds a frame, by the size of the triangles: lower is faster';
  const parts = [
    tag('rect', { ...SIZE, rx: 10, fill: INK.paper }),
    label(title, 16, 24, { fill: INK.text, 'font-size': 15 }),
    label(`${size.width}x${size.height} on ${describeAdapter(adapter)}`, 16, 43),
    ...axes(x, y),
    ...contenders.map((contender, index) => series(contender, stepsOf(contender), index, x, y)),
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...SIZE,
    viewBox: `0 0 ${SIZE.width} ${SIZE.height}`,
    role: 'img',
    'aria-label': title,
    'font-family': 'system-ui, sans-serif',
    'font-size': 13,
  };
  return `${tag('svg', attributes, `\n${parts.join('\n')}\n`)}\n`;
}
