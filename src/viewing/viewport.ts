import { badArgument, finite, oneOf, positive, within } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import { checkWindow, type ViewWindow } from './projections.ts';

/** In pixels from the top left of the canvas. It holds the pixels whose centres it holds. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A rectangle whose corner may be left out, so that a canvas or a renderer will do as one. */
export interface Area {
  x?: number;
  y?: number;
  width: number;
  height: number;
}

/** What a camera's picture is stretched over, and the depths that its near and far planes get. */
export interface Viewport extends Area {
  /** Default: 0. */
  minDepth?: number;
  /** Default: 1. */
  maxDepth?: number;
}

const FITS = ['stretch', 'contain', 'cover'] as const;

export interface FitViewportOptions {
  /** `contain` and `cover` keep the aspect, by leaving margins or by overflowing. Default: `contain`. */
  fit?: (typeof FITS)[number];
  /** A pixel's width over its height, as it is displayed. Default: 1. */
  pixelAspect?: number;
}

export function checkArea(area: Area, name: string): Rectangle {
  return {
    x: finite(area?.x ?? 0, `${name}.x`),
    y: finite(area?.y ?? 0, `${name}.y`),
    width: positive(area?.width, `${name}.width`),
    height: positive(area?.height, `${name}.height`),
  };
}

export function checkViewport(viewport: Viewport): Required<Viewport> {
  return {
    ...checkArea(viewport, 'viewport'),
    minDepth: within(viewport.minDepth ?? 0, 0, 1, 'viewport.minDepth'),
    maxDepth: within(viewport.maxDepth ?? 1, 0, 1, 'viewport.maxDepth'),
  };
}

export function countFrom(value: number, name: string): number {
  if (Number.isInteger(positive(value, name))) return value;
  throw badArgument(`${name} must be a whole number, not ${value}`);
}

/**
 * The `aspect` with which a projection fills a viewport undistorted. `pixelAspect` is a displayed pixel's
 * width over its height.
 *
 * @example
 * const aspect = aspectOf({ width: 720, height: 576 }, 64 / 45); // 16 / 9
 */
export function aspectOf(viewport: Area, pixelAspect = 1): number {
  const { width, height } = checkArea(viewport, 'viewport');
  return (width * positive(pixelAspect, 'pixelAspect')) / height;
}

/**
 * The viewport, centred in `area`, for a picture whose width over height is `aspect`.
 *
 * @example
 * renderer.render(scene, { camera, viewport: fitViewport(renderer, 16 / 9) });
 */
export function fitViewport(area: Area, aspect: number, options: FitViewportOptions = {}): Rectangle {
  checkOptions(options, ['fit', 'pixelAspect'], 'fitViewport');
  const { fit = 'contain', pixelAspect } = options;
  const whole = checkArea(area, 'area');
  const widening = positive(aspect, 'aspect') / aspectOf(whole, pixelAspect);
  if (oneOf(fit, FITS, 'fit') === 'stretch') return whole;
  const limit = fit === 'contain' ? Math.min : Math.max;
  const [width, height] = [whole.width * limit(1, widening), whole.height * limit(1, 1 / widening)];
  return { x: whole.x + (whole.width - width) / 2, y: whole.y + (whole.height - height) / 2, width, height };
}

/**
 * The map from a window with y up to the pixels of a viewport, as the six numbers that a 2D canvas's
 * `setTransform` and SVG's `matrix()` take: x goes to `a x + e`, and y to `d y + f`.
 *
 * @example
 * const [a, b, c, d, e, f] = windowToViewport({ left: -1, right: 1, bottom: -1, top: 1 }, canvas);
 */
export function windowToViewport(
  window: ViewWindow,
  viewport: Area,
  options?: FitViewportOptions,
): [a: number, b: number, c: number, d: number, e: number, f: number] {
  const { left, right, bottom, top } = checkWindow(window, 'window.');
  const { x, y, width, height } = fitViewport(
    checkArea(viewport, 'viewport'),
    (right - left) / (top - bottom),
    options,
  );
  const [a, d] = [width / (right - left), -height / (top - bottom)];
  return [a, 0, 0, d, x - a * left, y - d * top];
}

export interface SplitViewportOptions {
  /** Default: 1. */
  columns?: number;
  /** Default: 1. */
  rows?: number;
  /** Between neighbours. Default: 0. */
  gapPixels?: number;
}

/**
 * Divides an area into viewports of one size, by rows from the top left.
 *
 * @example
 * const viewports = splitViewport(renderer, { columns: 2, rows: 2, gapPixels: 2 });
 */
export function splitViewport(area: Area, options: SplitViewportOptions): Rectangle[] {
  checkOptions(options, ['columns', 'rows', 'gapPixels'], 'splitViewport');
  const { columns = 1, rows = 1, gapPixels = 0 } = options;
  const whole = checkArea(area, 'area');
  const gap = within(gapPixels, 0, Infinity, 'gapPixels');
  const [across, down] = [
    (whole.width + gap) / countFrom(columns, 'columns'),
    (whole.height + gap) / countFrom(rows, 'rows'),
  ];
  if (Math.min(across, down) <= gap) throw badArgument(`gapPixels (${gap}) leaves no room for the viewports`);
  return Array.from({ length: columns * rows }, (_, i) => ({
    x: whole.x + (i % columns) * across,
    y: whole.y + Math.floor(i / columns) * down,
    width: across - gap,
    height: down - gap,
  }));
}
