// The look of a technical drawing, on screen and as vectors.

import { badArgument, describe, positive, within } from '../../arguments.ts';
import {
  between,
  type Checked,
  checked,
  choice,
  defaultsOf,
  FINITE,
  fieldsOf,
  type Given,
  number,
  option,
  orSwitch,
  POSITIVE,
} from '../../option-table.ts';
import { COLOR, type Rgba } from '../../scene/color.ts';

/** An edge that is of several classes is drawn as the first of them that is on. */
export const LINE_CLASSES = ['cut', 'silhouette', 'border', 'crease', 'material'] as const;
const HIDDEN_MODES = ['dashed', 'faint', 'none'] as const;
export const CAP_MODES = ['color', 'hatched'] as const;

export type LineClass = (typeof LINE_CLASSES)[number];
export type HiddenMode = (typeof HIDDEN_MODES)[number];
export type CapMode = (typeof CAP_MODES)[number];

/** Of a line or a point, in pixels. A thread's work on a line grows with the square of its width. */
export const WIDTH = number((pixels, name) => within(positive(pixels, name), 0, 32, name));

const LINE_STYLE = {
  /** Default: `lineColor`. */
  color: COLOR,
  widthPixels: WIDTH.default(1),
};
const HIDDEN_LINE_STYLE = {
  ...LINE_STYLE,
  /** The lengths of a dash and of the gap after it. */
  dashPixels: POSITIVE.default(5),
  gapPixels: POSITIVE.default(3),
};
const HATCH_STYLE = {
  ...LINE_STYLE,
  spacingPixels: between(1, Infinity).default(8),
  /** Counter-clockwise from the horizontal. Objects with an odd `id` are hatched at right angles to it. */
  angleDegrees: FINITE.default(45),
};

/** The pen of one class of lines. */
export interface LineStyle extends Given<typeof LINE_STYLE> {}
export interface HiddenLineStyle extends Given<typeof HIDDEN_LINE_STYLE> {}
export interface HatchStyle extends Given<typeof HATCH_STYLE> {}

function pen<const Width extends number>(widthPixels: Width) {
  const style = fieldsOf({ ...LINE_STYLE, widthPixels: WIDTH.default(widthPixels as number) });
  return orSwitch<LineStyle, Checked<typeof LINE_STYLE>>(style).default(Object.freeze({ widthPixels }));
}

const PENS = { cut: pen(2), silhouette: pen(1.5), border: pen(1.5), crease: pen(1), material: pen(1) };

function checkedCap(cap: CapMode | false): CapMode | false {
  if (cap === false || CAP_MODES.includes(cap)) return cap;
  throw badArgument(`cap must be false, 'color' or 'hatched', not ${describe(cap)}`);
}

export const DRAWING_OPTIONS = {
  /** An edge where the surface turns by more than this is a crease. */
  creaseAngleDegrees: between(0, 180)
    .default(30)
    .flag('--crease-angle <degrees>', 'draw edges where the surface turns by more'),
  /**
   * Where a clip plane cuts; where the surface turns away from the eye; where it ends; creases; and borders
   * between materials. False leaves a class out.
   */
  lines: fieldsOf(PENS).default(defaultsOf(PENS)),
  /** What becomes of lines behind a surface. */
  hidden: choice(HIDDEN_MODES)
    .default('dashed')
    .flag('--hidden <mode>', "a drawing's lines behind a surface", { attribute: 'hidden-lines' }),
  /** The default colour is `lineColor`, partly transparent: more so if `hidden` is 'faint'. */
  hiddenLines: fieldsOf(HIDDEN_LINE_STYLE).default(defaultsOf(HIDDEN_LINE_STYLE)),
  /** Fills the cut faces of closed solids: in the object's colour, or with hatching. */
  cap: option(checkedCap).default(false),
  hatch: fieldsOf(HATCH_STYLE).default(defaultsOf(HATCH_STYLE)),
};

/**
 * Which lines a drawing has, and how they look. `DRAWING_DEFAULTS` has what is left out.
 *
 * @example
 * const look: DrawingOptions = { lines: { silhouette: { widthPixels: 3 }, material: false }, hidden: 'faint' };
 */
export interface DrawingOptions extends Given<typeof DRAWING_OPTIONS> {}

/**
 * What `DrawingOptions` has where it says nothing.
 *
 * @example
 * const lines = { cut: { widthPixels: 2 * DRAWING_DEFAULTS.lines.cut.widthPixels } };
 */
export const DRAWING_DEFAULTS = defaultsOf(DRAWING_OPTIONS);

const HIDDEN_OPACITY = { dashed: 0.45, faint: 0.2 };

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

export function drawingSettings(options: DrawingOptions, lineColor: Rgba): DrawingSettings {
  const { lines, hidden, hiddenLines, hatch, ...others } = checked(DRAWING_OPTIONS, options);
  const [r, g, b, a] = lineColor;
  const inked = <Style extends { color?: Rgba }>(style: Style, color = lineColor) => ({
    ...style,
    color: style.color ?? color,
  });
  const gapPixels = hidden === 'faint' ? 0 : hiddenLines.gapPixels;
  return {
    ...others,
    lines: Object.fromEntries(
      LINE_CLASSES.map((name) => [name, lines[name] && inked(lines[name])]),
    ) as DrawingSettings['lines'],
    hidden:
      hidden === 'none'
        ? undefined
        : inked({ ...hiddenLines, gapPixels }, [r, g, b, a * HIDDEN_OPACITY[hidden]]),
    hatch: inked(hatch),
  };
}

/** Objects that were added one after another often touch, and are told apart by their hatching. */
export function hatchAngleDegreesOf({ hatch }: DrawingSettings, objectId: number): number {
  return hatch.angleDegrees + 90 * (objectId % 2);
}
