import type { Environment } from '../mesh/environment.ts';
import { DRAWING_DEFAULTS, type DrawingOptions, LINE_CLASSES } from '../render/options/drawing-options.ts';
import { lookOf } from '../render/options/flags.ts';
import { type PictureOptions, RENDER_DEFAULTS, type View } from '../render/options/view-options.ts';
import type { Settings } from './attributes.ts';

/** No screen is denser, and lines this many times as wide are within the renderer's limit. */
const MAX_PEN_SCALE = 8;

function scaledPixels<Style extends object>(style: Style, scale: number): Style {
  const entries = Object.entries(style).map(([key, value]) => [
    key,
    key.endsWith('Pixels') ? scale * value : value,
  ]);
  return Object.fromEntries(entries);
}

/** Lines and points keep their size in CSS pixels on a dense screen. */
function pensFor(pixelRatio: number): DrawingOptions & Pick<View, 'lineWidthPixels' | 'pointSizePixels'> {
  const scale = Math.min(Math.max(pixelRatio, 1), MAX_PEN_SCALE);
  const { lines, hiddenLines, hatch } = DRAWING_DEFAULTS;
  return {
    lineWidthPixels: scale * RENDER_DEFAULTS.lineWidthPixels,
    pointSizePixels: scale * RENDER_DEFAULTS.pointSizePixels,
    lines: Object.fromEntries(LINE_CLASSES.map((name) => [name, scaledPixels(lines[name], scale)])),
    hiddenLines: scaledPixels(hiddenLines, scale),
    hatch: scaledPixels(hatch, scale),
  };
}

/** As the command draws for the same flags. A section is capped unless the settings say otherwise. */
export function lookFor(
  settings: Settings,
  pixelRatio: number,
  environment?: Environment,
): Omit<View, 'camera'> & PictureOptions {
  const { section, clipPlanes = [], cap = section !== undefined } = settings;
  const flags = { ...settings, cap, clipPlanes: section ? [...clipPlanes, section] : clipPlanes };
  return { ...lookOf(flags, environment), ...pensFor(pixelRatio) };
}
