// The shapes of letters that no reader of PDF is sure to have.

/** A text at a size of 1, with y up from its baseline. */
export interface Letters {
  width: number;
  /** In PDF's operators, to be filled by the nonzero rule. */
  path: string;
}

/** Returns nothing if it has no font for the text. */
export type Lettering = (text: string) => Letters | undefined;

/** Of an em. A title then has 600 dots an inch. */
const PIXELS = 128;

/** A browser has fonts for every script, but shows them only as pixels. Each run of those becomes a rectangle. */
export function letteringByCanvas(text: string): Letters | undefined {
  const context = 'OffscreenCanvas' in globalThis && new OffscreenCanvas(1, 1).getContext('2d');
  if (!context) return undefined;
  const font = `${PIXELS}px sans-serif`;
  context.font = font;
  const [width, height] = [Math.ceil(context.measureText(text).width) + 1, 2 * PIXELS];
  if (width >= 2 ** 15) return undefined;
  Object.assign(context.canvas, { width, height });
  context.font = font;
  context.fillText(text, 0, 1.5 * PIXELS);
  const { data } = context.getImageData(0, 0, width, height);
  let path = '';
  for (let y = 0; y < height; y++) {
    for (let x = 0, start = -1; x <= width; x++) {
      const isInk = x < width && data[4 * (y * width + x) + 3] > 127;
      if (isInk === start >= 0) continue;
      if (!isInk)
        path += `${[start, 1.5 * PIXELS - y - 1, x - start, 1].map((length) => length / PIXELS).join(' ')} re\n`;
      start = isInk ? x : -1;
    }
  }
  return { width: width / PIXELS, path };
}
