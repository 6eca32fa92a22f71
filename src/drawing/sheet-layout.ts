// Where a sheet's views go, and how large they are. Lengths on the paper are in millimetres.

import { badArgument, finiteNumbers, oneOf, positive, within } from '../arguments.ts';
import type { Point } from './figure.ts';
import type { SheetOptions } from './options.ts';
import type { SheetView } from './sheet-views.ts';

export const PAPERS = {
  A0: [1189, 841],
  A1: [841, 594],
  A2: [594, 420],
  A3: [420, 297],
  A4: [297, 210],
  letter: [279.4, 215.9],
  tabloid: [431.8, 279.4],
} as const;

export const SHEET_DEFAULTS = { paper: 'A3', arrangement: 'third-angle', unit: 'mm' } as const;

export const MARGIN_MM = 10;
export const TITLE_BLOCK_MM = { width: 120, height: 20 };
/** The least space between views, at a scale that is asked for. */
const LEAST_GAP_MM = 12;
/** Writing seldom fills its margins, so a scale that is chosen may take a little of them. */
const LEAST_MARGIN_SHARE = 0.9;
/** What fits at this scale has no size. */
const ENDLESS_SCALE = 1e30;
const PAPER_SIDE_MM = { least: 140, greatest: 10_000 };
/** The most that a PDF can have. */
const MAX_FITTED_SIDE_MM = 5080;

/** A view as the layout sees it. Each pair is across, and then down. */
export interface Block {
  cell: SheetView['cell'];
  /** At a scale of 1. */
  size: number[];
  /** What is written before it, and after it, takes this much. */
  margins: [before: number, after: number][];
}

export interface SheetLayout {
  width: number;
  height: number;
  scale: number;
  /** Of each block. */
  centres: Point[];
}

/** A column or a row. */
interface Track {
  number: number;
  /** Of each of its blocks, along the axis that the track lies across. */
  spans: { size: number; margins: [before: number, after: number] }[];
}

export function keysOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

function paperSizeOf(paper: Exclude<SheetOptions['paper'], 'fit' | undefined>): readonly number[] {
  if (typeof paper === 'string') return PAPERS[oneOf(paper, keysOf(PAPERS), 'paper')];
  return finiteNumbers(paper, 2, 'paper').map((side) =>
    within(side, PAPER_SIDE_MM.least, PAPER_SIDE_MM.greatest, 'each side of the paper, in millimetres,'),
  );
}

/** The largest of 1, 2 and 5 times a power of ten that is at most `limit`. */
function preferredScale(limit: number): number {
  if (limit === ENDLESS_SCALE) return 1;
  const exponent = Math.floor(Math.log10(limit));
  const scales = [10, 5, 2, 1, 0.5].map((digit) => Number(`${digit}e${exponent}`));
  return scales.find((scale) => scale <= limit) ?? limit;
}

export function ratioOf(scale: number): string {
  const short = (value: number): number => Number(value.toPrecision(6));
  return scale >= 1 ? `${short(scale)}:1` : `1:${short(1 / scale)}`;
}

/** The greatest number up to `most` that fits, where all below it fit too. It is 0 if none does. */
function greatest(most: number, fits: (value: number) => boolean): number {
  if (fits(most)) return most;
  let [low, high] = [1e-30, most];
  while (high > low * (1 + 1e-12)) {
    const middle = Math.sqrt(low * high);
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return fits(low) ? low * (1 + 1e-11) : 0;
}

/** Blocks that may stand anywhere fill the gaps among the others, then `moreColumns` new columns, and then new rows. */
function cellsOf(blocks: Block[], moreColumns: number): Point[] {
  const fixed = blocks.flatMap(({ cell }) => (cell ? [cell] : []));
  const [columns, rows] = [0, 1].map((axis) =>
    [...new Set(fixed.map((cell) => cell[axis]))].sort((a, b) => a - b),
  );
  const cellsIn = (across: number[], down: number[]): Point[] =>
    down.flatMap((row) => across.map((column): Point => [column, row]));
  const further = (count: number): number[] => Array.from({ length: count }, (_, i) => 3 + i);
  const added = further(columns.length > 0 ? moreColumns : moreColumns + 1);
  const free = [
    ...cellsIn(columns, rows),
    ...cellsIn(added, rows),
    ...cellsIn([...columns, ...added], further(blocks.length)),
  ].filter((cell) => !fixed.some((other) => `${other}` === `${cell}`));
  return blocks.map(({ cell }) => cell ?? (free.shift() as Point));
}

function tracksOf(blocks: Block[], cells: Point[], axis: number): Track[] {
  const numbers = [...new Set(cells.map((cell) => cell[axis]))].sort((a, b) => a - b);
  return numbers.map((number) => ({
    number,
    spans: blocks
      .filter((_, i) => cells[i][axis] === number)
      .map(({ size, margins }) => ({ size: size[axis], margins: margins[axis] })),
  }));
}

/** How far a track reaches before its middle and after it, with a share of its margins. */
function reachesOf({ spans }: Track, scale: number, share: number): number[] {
  return [0, 1].map((side) =>
    Math.max(...spans.map(({ size, margins }) => (scale * size) / 2 + share * margins[side])),
  );
}

function lengthOf(tracks: Track[], scale: number, share: number): number {
  return tracks.flatMap((track) => reachesOf(track, scale, share)).reduce((sum, reach) => sum + reach);
}

/** The middle of each track. Room to spare is shared out evenly, and a lack of it comes out of the margins. */
function middlesOf(tracks: Track[], scale: number, start: number, room: number): Map<number, number> {
  const share = greatest(1, (each) => lengthOf(tracks, scale, each) <= room);
  const spare = (room - lengthOf(tracks, scale, share)) / (tracks.length + 1);
  let at = start;
  return new Map(
    tracks.map((track) => {
      const [before, after] = reachesOf(track, scale, share);
      at += spare + before + after;
      return [track.number, at - after];
    }),
  );
}

export function layOutSheet(blocks: Block[], options: SheetOptions): SheetLayout {
  const { paper = SHEET_DEFAULTS.paper, format } = options;
  const asked = options.scale === undefined ? undefined : positive(options.scale, 'scale');
  const sides = paper === 'fit' ? undefined : paperSizeOf(paper);
  const room = sides
    ? [sides[0] - 2 * MARGIN_MM, sides[1] - 2 * MARGIN_MM - TITLE_BLOCK_MM.height]
    : PAPERS.A0;
  const limitOf = (grid: Track[][], share = LEAST_MARGIN_SHARE, gap = 0): number =>
    greatest(ENDLESS_SCALE, (scale) =>
      grid.every((tracks, axis) => lengthOf(tracks, scale, share) + gap * (tracks.length + 1) <= room[axis]),
    );

  const [{ cells, grid }] = Array.from(blocks, (_, moreColumns) => {
    const cells = cellsOf(blocks, moreColumns);
    return { cells, grid: [0, 1].map((axis) => tracksOf(blocks, cells, axis)) };
  }).sort((a, b) => limitOf(b.grid) - limitOf(a.grid));
  const placed = (
    scale: number,
    size: readonly number[],
    start: number,
    within: readonly number[],
  ): SheetLayout => {
    const [across, down] = grid.map((tracks, axis) => middlesOf(tracks, scale, start, within[axis]));
    const centres = cells.map(([column, row]) => [across.get(column), down.get(row)] as Point);
    return { width: size[0], height: size[1], scale, centres };
  };

  if (!sides) {
    // A DXF is at full size at any scale, so there the scale only sets how fine its lines are.
    const scale = asked ?? (format === 'dxf' ? preferredScale(limitOf(grid)) : 1);
    const size = grid.map((tracks) => lengthOf(tracks, scale, 1));
    if (Math.max(...size) <= MAX_FITTED_SIDE_MM) return placed(scale, size, 0, size);
    throw badArgument(
      `at a scale of ${ratioOf(scale)} the drawing is over ${MAX_FITTED_SIDE_MM} mm across: take a smaller scale`,
    );
  }
  const tightest = limitOf(grid, 0, LEAST_GAP_MM);
  const easy = limitOf(grid);
  const best = easy > 0 ? easy : tightest;
  if (!(best > 0))
    throw badArgument(`so many views do not fit on ${sides.join(' x ')} mm: take larger paper`);
  if (asked === undefined || asked <= Math.max(tightest, easy))
    return placed(asked ?? preferredScale(best), sides, MARGIN_MM, room);
  const advice = `take larger paper, or a scale of ${ratioOf(preferredScale(best))}`;
  throw badArgument(
    `at a scale of ${ratioOf(asked)} the views do not fit on ${sides.join(' x ')} mm: ${advice}`,
  );
}
