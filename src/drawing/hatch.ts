import { chordOf } from '../mesh/sections/chord.ts';
import { type DrawingSettings, hatchAngleDegreesOf } from '../render/options/drawing-options.ts';
import type { Cap } from './sections.ts';
import type { Pen, SegmentList } from './segments.ts';

/** Adds lines that are evenly spaced on the screen, and lie in the cap's plane. */
export function addHatching(
  list: SegmentList,
  { placement, polygons }: Cap,
  precedence: number,
  drawing: DrawingSettings,
): void {
  const pen: Pen = { placement, kind: 'hatch', rounding: placement.rounding, precedence };
  const radians = (hatchAngleDegreesOf(drawing, placement.object.id) * Math.PI) / 180;
  const [acrossX, acrossY] = [Math.sin(radians), Math.cos(radians)].map(
    (value) => value / drawing.hatch.spacingPixels,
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
