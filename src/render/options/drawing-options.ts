// The look of a technical drawing, on screen and as vectors.

import { badArgument, describe, finite, oneOf, positive, within } from '../../arguments.ts';
import { checkOptions } from '../../option-names.ts';
import { type Color, parseColor, type Rgba } from '../../scene/color.ts';

/** An edge that is of several classes is drawn as the first of them that is on. */
export const LINE_CLASSES = ['cut', 'silhouette', 'border', 'crease', 'material'] as const;
export const HIDDEN_MODES = ['dashed', 'faint', 'none'] as const;
export const CAP_MODES = ['color', 'hatched'] as const;

export type LineClass = (typeof LINE_CLASSES)[number];
export type HiddenMode = (typeof HIDDEN_MODES)[number];
export type CapMode = (typeof CAP_MODES)[number];

/** A thread's work on a line grows with the square of its width. */
export const MAX_LINE_WIDTH_PIXELS = 32;

/** The pen of one class of lines. */
export interface LineStyle {
  /** Default: `lineColor`. */
  color?: Color;
  widthPixels?: number;
}

export interface HiddenLineStyle extends LineStyle {
  /** The lengths of a dash and of the gap after it. */
  dashPixels?: number;
  gapPixels?: number;
}

export interface HatchStyle extends LineStyle {
  spacingPixels?: number;
  /** Counter-clockwise from the horizontal. Objects with an odd `id` are hatched at right angles to it. */
  angleDegrees?: number;
}

/**
 * Which lines a drawing has, and how they look. `DRAWING_DEFAULTS` has what is left out.
 *
 * @example
 * const look: DrawingOptions = { lines: { silhouette: { widthPixels: 3 }, material: false }, hidden: 'faint' };
 */
export interface DrawingOptions {
  /** An edge where the surface turns by more than this is a crease. */
  creaseAngleDegrees?: number;
  /**
   * Where a clip plane cuts; where the surface turns away from the eye; where it ends; creases; and borders
   * between materials. False leaves a class out.
   */
  lines?: { [Name in LineClass]?: LineStyle | boolean };
  /** What becomes of lines behind a surface. */
  hidden?: HiddenMode;
  /** The default colour is `lineColor`, partly transparent: more so if `hidden` is 'faint'. */
  hiddenLines?: HiddenLineStyle;
  /** Fills the cut faces of closed solids: in the part's colour, or with hatching. */
  cap?: CapMode | false;
  hatch?: HatchStyle;
}

export const DRAWING_NAMES = [
  'creaseAngleDegrees',
  'lines',
  'hidden',
  'hiddenLines',
  'cap',
  'hatch',
] as const;
const STYLE_NAMES = ['color', 'widthPixels'] as const;

/**
 * What `DrawingOptions` has where it says nothing.
 *
 * @example
 * const lines = { cut: { widthPixels: 2 * DRAWING_DEFAULTS.lines.cut.widthPixels } };
 */
export const DRAWING_DEFAULTS = Object.freeze({
  creaseAngleDegrees: 30,
  lines: Object.freeze({
    cut: Object.freeze({ widthPixels: 2 }),
    silhouette: Object.freeze({ widthPixels: 1.5 }),
    border: Object.freeze({ widthPixels: 1.5 }),
    crease: Object.freeze({ widthPixels: 1 }),
    material: Object.freeze({ widthPixels: 1 }),
  }),
  hidden: 'dashed',
  hiddenLines: Object.freeze({ widthPixels: 1, dashPixels: 5, gapPixels: 3 }),
  cap: false,
  hatch: Object.freeze({ widthPixels: 1, spacingPixels: 8, angleDegrees: 45 }),
} as const satisfies DrawingOptions);

const HIDDEN_OPACITY = { dashed: 0.45, faint: 0.2, none: 0 };

export interface Stroke {
  color: Rgba;
  widthPixels: number;
}

/** `DrawingOptions`, checked and with every default filled in. What is off is undefined. */
export interface DrawingSettings {
  creaseAngleDegrees: number;
  lines: Record<LineClass, Stroke | undefined>;
  /** Faint lines have no gaps. */
  hidden: (Stroke & { dashPixels: number; gapPixels: number }) | undefined;
  cap: CapMode | false;
  hatch: Stroke & { spacingPixels: number; angleDegrees: number };
}

function strokeOf(style: LineStyle, defaults: { widthPixels: number }, color: Rgba, name: string): Stroke {
  const widthPixels = positive(style.widthPixels ?? defaults.widthPixels, `${name}.widthPixels`);
  return {
    color: style.color === undefined ? color : parseColor(style.color, `${name}.color`),
    widthPixels: within(widthPixels, 0, MAX_LINE_WIDTH_PIXELS, `${name}.widthPixels`),
  };
}

function lineSettings({ lines = {} }: DrawingOptions, lineColor: Rgba): DrawingSettings['lines'] {
  checkOptions(lines, LINE_CLASSES, 'lines');
  const entries = LINE_CLASSES.map((name) => {
    const style = lines[name] ?? true;
    if (style === false) return [name, undefined];
    if (style !== true) checkOptions(style, STYLE_NAMES, `lines.${name}`);
    return [
      name,
      strokeOf(style === true ? {} : style, DRAWING_DEFAULTS.lines[name], lineColor, `lines.${name}`),
    ];
  });
  return Object.fromEntries(entries);
}

function hiddenSettings(options: DrawingOptions, [r, g, b, a]: Rgba): DrawingSettings['hidden'] {
  const { hidden = DRAWING_DEFAULTS.hidden, hiddenLines: style = {} } = options;
  checkOptions(style, [...STYLE_NAMES, 'dashPixels', 'gapPixels'], 'hiddenLines');
  const defaults = DRAWING_DEFAULTS.hiddenLines;
  const opacity = HIDDEN_OPACITY[oneOf(hidden, HIDDEN_MODES, 'hidden')];
  const stroke = strokeOf(style, defaults, [r, g, b, a * opacity], 'hiddenLines');
  const dashPixels = positive(style.dashPixels ?? defaults.dashPixels, 'hiddenLines.dashPixels');
  const gapPixels = positive(style.gapPixels ?? defaults.gapPixels, 'hiddenLines.gapPixels');
  return hidden === 'none'
    ? undefined
    : { ...stroke, dashPixels, gapPixels: hidden === 'faint' ? 0 : gapPixels };
}

function hatchSettings({ hatch = {} }: DrawingOptions, lineColor: Rgba): DrawingSettings['hatch'] {
  checkOptions(hatch, [...STYLE_NAMES, 'spacingPixels', 'angleDegrees'], 'hatch');
  const defaults = DRAWING_DEFAULTS.hatch;
  return {
    ...strokeOf(hatch, defaults, lineColor, 'hatch'),
    spacingPixels: within(hatch.spacingPixels ?? defaults.spacingPixels, 1, Infinity, 'hatch.spacingPixels'),
    angleDegrees: finite(hatch.angleDegrees ?? defaults.angleDegrees, 'hatch.angleDegrees'),
  };
}

export function drawingSettings(options: DrawingOptions, lineColor: Rgba): DrawingSettings {
  const { creaseAngleDegrees = DRAWING_DEFAULTS.creaseAngleDegrees, cap = DRAWING_DEFAULTS.cap } = options;
  if (cap !== false && !CAP_MODES.includes(cap)) {
    throw badArgument(`cap must be false, 'color' or 'hatched', not ${describe(cap)}`);
  }
  return {
    creaseAngleDegrees: within(creaseAngleDegrees, 0, 180, 'creaseAngleDegrees'),
    lines: lineSettings(options, lineColor),
    hidden: hiddenSettings(options, lineColor),
    cap,
    hatch: hatchSettings(options, lineColor),
  };
}

/** Parts that were added one after another often touch, and are told apart by their hatching. */
export function hatchAngleDegreesOf({ hatch }: DrawingSettings, objectId: number): number {
  return hatch.angleDegrees + 90 * (objectId % 2);
}
