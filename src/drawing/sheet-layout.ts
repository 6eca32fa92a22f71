// Where a sheet's views go, and how large they are. Lengths on the paper are in millimetres.

import { badArgument, finiteNumbers, oneOf, positive, within } from '../arguments.ts';
import type { StandardView } from '../viewing/standard-views.ts';
import type { SheetOptions } from './options.ts';

export const PAPERS = {
  A0: [1189, 841],
  A1: [841, 594],
  A2: [594, 420],
  A3: [420, 297],
  A4: [297, 210],
  letter: [279.4, 215.9],
  tabloid: [431.8, 279.4],
} as const;

export const MILLIMETRES_IN = { mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8 } as const;

/** By rows from the top left. Each view is on the side of the front that it is seen from, or on the far side. */
export const ARRANGEMENTS = {
  'first-angle': ['front', 'left', 'top', 'iso'],
  'third-angle': ['top', 'iso', 'front', 'right'],
} as const;

export const SHEET_DEFAULTS = { paper: 'A3', arrangement: 'third-angle', unit: 'mm' } as const;

export const MARGIN_MM = 10;
export const TITLE_BLOCK_MM = { width: 120, height: 20 };
/** The least space round a view, which also holds its caption. */
const GAP_MM = 12;
const PAPER_SIDE_MM = { least: 140, greatest: 10_000 };

export interface SheetView {
  name: StandardView;
  centre: [number, number];
  /** Of the scene in this view. */
  size: [number, number];
}

export interface SheetLayout extends Required<Pick<SheetOptions, 'arrangement' | 'scale' | 'unit'>> {
  width: number;
  height: number;
  views: SheetView[];
}

export function keysOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

function paperSizeOf(paper: NonNullable<SheetOptions['paper']>): readonly number[] {
  if (typeof paper === 'string') return PAPERS[oneOf(paper, keysOf(PAPERS), 'paper')];
  return finiteNumbers(paper, 2, 'paper').map((side) =>
    within(side, PAPER_SIDE_MM.least, PAPER_SIDE_MM.greatest, 'each side of the paper, in millimetres,'),
  );
}

/** The largest of 1, 2 and 5 times a power of ten that is at most `limit`. */
function preferredScale(limit: number): number {
  if (limit === Infinity) return 1;
  const exponent = Math.floor(Math.log10(limit));
  const scales = [10, 5, 2, 1, 0.5].map((digit) => Number(`${digit}e${exponent}`));
  return scales.find((scale) => scale <= limit) ?? limit;
}

export function ratioOf(scale: number): string {
  const short = (value: number): number => Number(value.toPrecision(6));
  return scale >= 1 ? `${short(scale)}:1` : `1:${short(1 / scale)}`;
}

/** `extentIn` gives the width and the height of the scene in a view, in the scene's units. */
export function layOutSheet(options: SheetOptions, extentIn: (view: StandardView) => number[]): SheetLayout {
  const {
    paper = SHEET_DEFAULTS.paper,
    arrangement = SHEET_DEFAULTS.arrangement,
    unit = SHEET_DEFAULTS.unit,
  } = options;
  const [width, height] = paperSizeOf(paper);
  const names = ARRANGEMENTS[oneOf(arrangement, keysOf(ARRANGEMENTS), 'arrangement')];
  const unitMm = MILLIMETRES_IN[oneOf(unit, keysOf(MILLIMETRES_IN), 'unit')];

  // Two columns and two rows, each as large as the larger of its views is at full size.
  const sizes = names.map((name) => extentIn(name).map((extent) => extent * unitMm));
  const tracks = [
    [0, 1].map((column) => Math.max(sizes[column][0], sizes[column + 2][0])),
    [0, 2].map((first) => Math.max(sizes[first][1], sizes[first + 1][1])),
  ];
  const room = [width - 2 * MARGIN_MM, height - 2 * MARGIN_MM - TITLE_BLOCK_MM.height];
  const limit = Math.min(
    ...tracks.map(([first, second], axis) => (room[axis] - 3 * GAP_MM) / (first + second)),
  );
  const scale = options.scale === undefined ? preferredScale(limit) : positive(options.scale, 'scale');
  if (scale > limit) {
    const advice = `take larger paper, or a scale of ${ratioOf(preferredScale(limit))}`;
    throw badArgument(
      `at a scale of ${ratioOf(scale)} the views do not fit on ${width} x ${height} mm: ${advice}`,
    );
  }

  const middles = tracks.map(([first, second], axis) => {
    const gap = (room[axis] - scale * (first + second)) / 3;
    return [gap + (scale * first) / 2, 2 * gap + scale * (first + second / 2)].map((at) => MARGIN_MM + at);
  });
  const views = names.map((name, i): SheetView => {
    const centre: [number, number] = [middles[0][i % 2], middles[1][i >> 1]];
    const size: [number, number] = [scale * sizes[i][0], scale * sizes[i][1]];
    return { name, centre, size };
  });
  return { width, height, arrangement, scale, unit, views };
}
