// The results as pictures. Each has its numbers in a table too.

import { element } from '../shared/page.ts';
import type { Picture } from './compare-pictures.ts';
import { formatMilliseconds } from './report.ts';
import { labelOf, type Measurement, type SceneResult } from './results.ts';
import type { Run } from './run.ts';
import { spreadOf } from './statistics.ts';
import { sweepPlotOf } from './sweep-plot.ts';

const SHOWN_PASS_SHARE = 0.02;

interface Bar {
  label: string;
  kind: 'zmin' | 'baseline' | 'pass';
  median: number;
  low?: number;
  high?: number;
}

function kindOf({ family }: Measurement): Bar['kind'] {
  return family === 'zmin' ? 'zmin' : 'baseline';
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

function pictureOf({ width, pixels }: Picture): HTMLElement {
  const image = new ImageData(pixels.slice(), width);
  const canvas = element('canvas', { width, height: image.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

function sceneFigure(result: SceneResult, picture: Picture): HTMLElement {
  const frames = result.measurements.map((measurement) => ({
    label: labelOf(measurement, result),
    kind: kindOf(measurement),
    ...spreadOf(measurement.frameMilliseconds),
  }));
  const passes = passBars(result.measurements[0]);
  const caption = `${result.scene}: ${result.triangles.toLocaleString('en')} triangles`;
  const charts = [barChart(frames), ...(passes.length > 0 ? [barChart(passes)] : [])];
  return element(
    'figure',
    {},
    element('figcaption', {}, caption),
    pictureOf(picture),
    element('div', {}, ...charts),
  );
}

function plotFigure(plot: string): HTMLElement {
  const { documentElement } = new DOMParser().parseFromString(plot, 'image/svg+xml');
  return element('figure', { className: 'plot' }, documentElement);
}

export function figuresOf({ results, pictures }: Run): HTMLElement[] {
  const plot = sweepPlotOf(results);
  const figures = results.scenes.flatMap((result) => {
    const picture = pictures.get(result.scene);
    return picture && !result.trianglePixels ? [sceneFigure(result, picture)] : [];
  });
  return plot ? [plotFigure(plot), ...figures] : figures;
}
