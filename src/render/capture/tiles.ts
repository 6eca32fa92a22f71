// How a picture too large for one frame is divided.

import type { Size } from '../../gpu/image.ts';
import type { Rectangle } from '../../viewing/viewport.ts';

/** Every device has textures of this side, and binds a visibility buffer of this many samples. */
const MAX_SIDE_SAMPLES = 8192;
const MAX_SAMPLES = 4096 ** 2;
/** The sums of its passes take several times as much as the visibility buffer. */
const STUDIO_MEMORY_FACTOR = 4;
/** A line colours pixels beside it, and the samples round it decide whether it is hidden. */
export const APRON_PIXELS = 8;

export interface Tile {
  /** The area of the picture that is drawn. All tiles have one size, so they share the GPU's buffers. */
  drawn: Rectangle;
  /** The area within it that is kept, in the picture's pixels too. */
  kept: Rectangle;
}

interface Span {
  start: number;
  length: number;
}

/** Even spans, none longer than `most` with its aprons. No apron leaves the picture, whose border stays one. */
function divide(length: number, most: number): { drawn: Span; kept: Span }[] {
  const count = length <= most ? 1 : Math.ceil(length / (most - 2 * APRON_PIXELS));
  const step = Math.ceil(length / count);
  const drawnLength = Math.min(length, step + 2 * APRON_PIXELS);
  return Array.from({ length: Math.ceil(length / step) }, (_, i) => ({
    drawn: {
      start: Math.min(Math.max(i * step - APRON_PIXELS, 0), length - drawnLength),
      length: drawnLength,
    },
    kept: { start: i * step, length: Math.min(step, length - i * step) },
  }));
}

function rectangleOf(across: Span, down: Span): Rectangle {
  return { x: across.start, y: down.start, width: across.length, height: down.length };
}

export const MIN_TILE_PIXELS = 4 * APRON_PIXELS;

/** Rows of tiles, from the top left. They are wide and low, since a whole row is held in memory. */
export function tilesOf({ width, height }: Size, samples: number, most?: Size, isStudio = false): Tile[][] {
  const maxSamples = MAX_SAMPLES / (isStudio ? STUDIO_MEMORY_FACTOR : 1);
  const maxSide = MAX_SIDE_SAMPLES / Math.sqrt(samples);
  const columns = divide(width, most?.width ?? maxSide);
  const maxHeight = Math.min(maxSide, Math.floor(maxSamples / samples / columns[0].drawn.length));
  return divide(height, most?.height ?? maxHeight).map((row) =>
    columns.map((column) => ({
      drawn: rectangleOf(column.drawn, row.drawn),
      kept: rectangleOf(column.kept, row.kept),
    })),
  );
}

/** A tile is cut across its longer side. One that is no larger than its apron has no halves. */
export function halvesOf({ kept }: Tile, picture: Size): Tile[] {
  if (Math.max(kept.width, kept.height) <= APRON_PIXELS) return [];
  const [start, side] = kept.width >= kept.height ? (['x', 'width'] as const) : (['y', 'height'] as const);
  const half = kept[side] >> 1;
  return [
    { ...kept, [side]: half },
    { ...kept, [start]: kept[start] + half, [side]: kept[side] - half },
  ].map((part) => {
    const [x, y] = [part.x, part.y].map((edge) => Math.max(edge - APRON_PIXELS, 0));
    const width = Math.min(part.x + part.width + APRON_PIXELS, picture.width) - x;
    const height = Math.min(part.y + part.height + APRON_PIXELS, picture.height) - y;
    return { drawn: { x, y, width, height }, kept: part };
  });
}
