import { ascending, finite, oneOf, within } from '../../arguments.ts';
import { checkOptions } from '../../option-names.ts';
import {
  between,
  choice,
  FINITE,
  fieldsOf,
  type Given,
  option,
  orNone,
  orSwitch,
  parseNumbers,
  SWITCH,
  unchecked,
} from '../../option-table.ts';
import { COLOR, type Color, parseColor, type Rgba } from '../../scene/color.ts';
import type { Camera } from '../../viewing/camera.ts';
import type { ClipOptions } from '../../viewing/clip-options.ts';
import { type DrawingOptions, WIDTH } from './drawing-options.ts';
import type { LightOptions } from './light-settings.ts';

export const STYLES = ['shaded', 'shaded-wire', 'wire', 'hidden-line', 'drawing'] as const;
const SHADINGS = ['smooth', 'flat'] as const;
const COLOR_SOURCES = ['object', 'cluster', 'level', 'overdraw'] as const;
const FOG_MODES = ['linear', 'exp', 'exp2'] as const;

export type Style = (typeof STYLES)[number];
export type ColorSource = (typeof COLOR_SOURCES)[number];
export type Shading = (typeof SHADINGS)[number];

/**
 * Blends surfaces and lines towards a colour, by default the background's. At distance d along the
 * view axis the colour's share is (d - start) / (end - start), 1 - exp(-density d), or
 * 1 - exp(-(density d)^2).
 */
export type Fog = { color?: Color } & (
  | { mode?: 'linear'; start: number; end: number }
  | { mode: 'exp' | 'exp2'; density: number }
);

/** The density of linear fog is 1 / (end - start). */
function checkedFog(fog: Fog): {
  mode: (typeof FOG_MODES)[number];
  color?: Rgba;
  start: number;
  density: number;
} {
  checkOptions(fog, ['mode', 'start', 'end', 'density', 'color'], 'fog');
  const mode = oneOf(fog.mode ?? 'linear', FOG_MODES, 'fog.mode');
  const color = fog.color === undefined ? undefined : parseColor(fog.color, 'fog.color');
  const { start, end, density }: { mode?: string; start?: number; end?: number; density?: number } = fog;
  if (mode !== 'linear')
    return { mode, color, start: 0, density: within(density, 0, Infinity, 'fog.density') };
  const [from, to] = [finite(start, 'fog.start'), finite(end, 'fog.end')];
  ascending(from, to, 'fog.start', 'fog.end');
  return { mode, color, start: from, density: 1 / (to - from) };
}

function parseFog(text: string, name: string): Fog {
  const [start, end] = parseNumbers(text, 2, 'two distances, such as 2,10');
  ascending(start, end, `the start of ${name}`, 'its end');
  return { start, end };
}

const DEPTH_CUE = {
  /** Up to here things have `maxIntensity`. Default: where the scene's bounds begin. */
  start: FINITE,
  /** From here they have `minIntensity`. Default: where the scene's bounds end. */
  end: FINITE,
  /** Default: 0.2. */
  minIntensity: FINITE,
  /** Default: 1. */
  maxIntensity: between(0, 1).default(1),
};

/** Dims surfaces and fades lines with their distance along the view axis. */
export interface DepthCue extends Given<typeof DEPTH_CUE> {}

export const CULLING_TESTS = {
  /** Objects against the view volume. */
  objects: SWITCH.default(true),
  /** Clusters against the view volume. */
  clusters: SWITCH.default(true),
  /** Clusters by their normal cones. */
  cones: SWITCH.default(true),
  /** Triangles against the view volume. */
  outcodes: SWITCH.default(true),
  /** Clusters and triangles whose bounds hold no sample. */
  samples: SWITCH.default(true),
  /** Clusters against the depth of those in front. Default: on, unless the scene is too small to gain. */
  occlusion: SWITCH,
};

/** Tests that only save time. Switching one off changes no pixel. */
export interface CullingTests extends Given<typeof CULLING_TESTS> {}

export const APPEARANCE_OPTIONS = {
  // HTML has its own meaning for the attribute `style`.
  style: choice(STYLES)
    .default('shaded')
    .flag('--style <style>', 'what is drawn', { attribute: 'draw-style' }),
  /** Adds the lines of the `drawing` style to another. */
  featureEdges: SWITCH.flag('--feature-edges', "add a drawing's lines to another style"),
  /** `smooth` uses a mesh's normals where it has them. */
  shading: choice(SHADINGS).default('smooth'),
  /** How far, in pixels, a simplified surface may stray from the exact one. 0 draws the source triangles. */
  lodError: between(0, Infinity).default(0).flag('--lod-error <pixels>', 'the error allowed; 0 is exact'),
  /**
   * What `lodError` applies to. With `surfaces`, a mesh's lines and points stay exact, and so does everything
   * where there are feature edges. With `all`, those have levels of detail too.
   */
  lodScope: choice(['surfaces', 'all'])
    .default('surfaces')
    .flag('--lod-scope <scope>', 'all: --lod-error also simplifies points, lines and drawings'),
  /** Default: black or white, whichever stands out. */
  lineColor: COLOR,
  /** Of wires, and of a mesh's own lines. */
  lineWidthPixels: WIDTH.default(1),
  /** The diameter of a mesh's points. */
  pointSizePixels: WIDTH.default(3),
  /** The tint and the rim of objects that are `highlighted`. */
  highlightColor: COLOR.default('#ff9f1c'),
  fog: orNone(option(checkedFog, parseFog)).flag(
    '--fog <start,end>',
    'fade into the background between two distances',
  ),
  /** Default: on for the `wire` style, off for the others. */
  depthCue: orSwitch(fieldsOf(DEPTH_CUE)),
  /** Default: all on. */
  cullingTests: fieldsOf(CULLING_TESTS),
  /** Culls and chooses levels in place of `camera`, which then shows from outside what is left. */
  cullingCamera: orNone(unchecked<Camera>()),
  /**
   * False colours for surfaces. `overdraw` is the number of samples drawn in a pixel, from blue for 1 to
   * red for 8; it needs the `shaded` style.
   */
  colorBy: choice(COLOR_SOURCES).default('object'),
};

/**
 * How things are drawn. These may be given for the whole picture, for a view, or for a layer.
 * `RENDER_DEFAULTS` has the defaults that are not stated here.
 */
export interface AppearanceOptions
  extends Given<typeof APPEARANCE_OPTIONS>,
    ClipOptions,
    LightOptions,
    DrawingOptions {}
