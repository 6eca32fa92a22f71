import { chordOf } from '../mesh/sections/chord.ts';
import { type DrawingSettings, hatchAngleDegreesOf } from '../render/options/drawing-options.ts';
import { emptyBounds, includePoint } from '../viewing/bounds.ts';
import type { Cap } from './sections.ts';
import type { Pen, SegmentList } from './segments.ts';

export interface Pattern {
  angleDegrees: number;
  spacingPixels: number;
}

/** After the two directions, patterns differ by these shares of the spacing, and then by a further turn. */
const SPACINGS = [1, 0.6, 0.35];
const FURTHER_DEGREES = 17;
const TOUCHING_PIXELS = 2;

/** As the renderer hatches: by each object's id alone. */
export function patternsById(caps: Cap[], drawing: DrawingSettings): Pattern[] {
  const { spacingPixels } = drawing.hatch;
  return caps.map(({ placement }) => ({
    spacingPixels,
    angleDegrees: hatchAngleDegreesOf(drawing, placement.object.id),
  }));
}

/** Each part takes the first pattern that none near it has. The caps come largest first, so small parts get fine ones. */
export function patternsApart(caps: Cap[], { hatch }: DrawingSettings): Pattern[] {
  const parts = new Map(caps.map(({ placement }) => [placement, { box: emptyBounds(), number: -1 }]));
  for (const { placement, polygons } of caps)
    for (const polygon of polygons)
      for (const point of polygon) includePoint(parts.get(placement)?.box ?? emptyBounds(), point, 0);
  const all = [...parts.values()];
  for (const part of all) {
    const { min, max } = part.box;
    const neighbours = all.filter(({ box }) =>
      [0, 1].every((k) => box.min[k] <= max[k] + TOUCHING_PIXELS && box.max[k] >= min[k] - TOUCHING_PIXELS),
    );
    const taken = new Set(neighbours.map(({ number }) => number));
    while (taken.has(part.number)) part.number++;
  }
  return caps.map(({ placement }) => {
    const number = parts.get(placement)?.number ?? 0;
    const rounds = Math.floor(number / 2 / SPACINGS.length);
    return {
      angleDegrees: hatch.angleDegrees + 90 * (number % 2) + FURTHER_DEGREES * rounds,
      spacingPixels: hatch.spacingPixels * SPACINGS[(number >> 1) % SPACINGS.length],
    };
  });
}

/** Adds lines that are evenly spaced on the screen, and lie in the cap's plane. */
export function addHatching(
  list: SegmentList,
  { placement, polygons }: Cap,
  precedence: number,
  pattern: Pattern,
): void {
  const pen: Pen = { placement, kind: 'hatch', rounding: placement.rounding, precedence };
  const radians = (pattern.angleDegrees * Math.PI) / 180;
  const [acrossX, acrossY] = [Math.sin(radians), Math.cos(radians)].map(
    (value) => value / pattern.spacingPixels,
  );
  for (const polygon of polygons) {
    const offsets = polygon.map(([x, y]) => acrossX * x + acrossY * y);
    const last = Math.max(...offsets);
    for (let line = Math.ceil(Math.min(...offsets)); line <= last; line++) {
      const chord = chordOf(polygon, [acrossX, acrossY, 0, -line]);
      if (chord) list.add(pen, chord.flat(), 0, 3);
    }
  }
}
