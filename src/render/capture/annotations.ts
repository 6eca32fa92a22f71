// What a mask says of each object, as the COCO data set states it.

import type { Size } from '../../gpu/image.ts';

/** An object that is seen in a picture. */
export interface Annotation {
  /** Its number in the mask. */
  object: number;
  /** Round its pixels: x, y, width and height. */
  bbox: [number, number, number, number];
  /** The number of its pixels. */
  area: number;
  /** That number over the pixels that it would have in this picture if it were alone. */
  visibleFraction: number;
  /** COCO's compressed run lengths, of a picture of `[height, width]`. */
  segmentation: { size: [number, number]; counts: string };
}

/** From the fourth on, a length is stored less the one two before, and each in groups of five bits. */
function compressed(lengths: number[]): string {
  let text = '';
  for (const [i, length] of lengths.entries()) {
    for (let rest = length - (i > 2 ? lengths[i - 2] : 0), hasMore = true; hasMore; ) {
      const bits = rest & 31;
      rest >>= 5;
      hasMore = rest !== (bits & 16 ? -1 : 0);
      text += String.fromCharCode(48 + bits + (hasMore ? 32 : 0));
    }
  }
  return text;
}

/** In the order of their numbers. */
export function annotationsOf(
  mask: Uint32Array,
  { width, height }: Size,
  unhiddenAreas: Uint32Array,
): Annotation[] {
  // Runs go down the columns. Each object has the places at which its own begin and end.
  const found = new Map<number, { borders: number[]; top: number; bottom: number }>();
  for (let x = 0; x < width; x++) {
    for (let y = 0, end = 1; y < height; y = end++) {
      const object = mask[y * width + x];
      while (end < height && mask[end * width + x] === object) end++;
      if (object === 0) continue;
      const runs = found.get(object) ?? { borders: [], top: y, bottom: end };
      found.set(
        object,
        Object.assign(runs, { top: Math.min(runs.top, y), bottom: Math.max(runs.bottom, end) }),
      );
      if (runs.borders.at(-1) === x * height + y) runs.borders.pop();
      else runs.borders.push(x * height + y);
      runs.borders.push(x * height + end);
    }
  }

  return [...found]
    .sort(([a], [b]) => a - b)
    .map(([object, { borders, top, bottom }]) => {
      const last = borders.at(-1) as number;
      const lengths = borders.map((border, i) => border - (borders[i - 1] ?? 0));
      const area = lengths.reduce((sum, length, i) => sum + (i % 2) * length, 0);
      if (last < width * height) lengths.push(width * height - last);
      const left = Math.floor(borders[0] / height);
      return {
        object,
        bbox: [left, top, Math.ceil(last / height) - left, bottom - top],
        area,
        visibleFraction: area / Math.max(unhiddenAreas[object], area),
        segmentation: { size: [height, width], counts: compressed(lengths) },
      };
    });
}
