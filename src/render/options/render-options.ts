import type { Color } from '../../scene/color.ts';
import type { Light } from '../../scene/lights.ts';
import type { Camera } from '../../viewing/camera.ts';
import type { Winding } from '../../viewing/conventions.ts';
import { DRAWING_NAMES, type DrawingOptions } from './drawing-options.ts';

export const CULL_MODES = ['none', 'back', 'front', 'both'] as const;
export const STYLES = ['shaded', 'shaded-wire', 'wire', 'hidden-line', 'drawing'] as const;
export const SHADINGS = ['smooth', 'flat'] as const;
export const COLOR_SOURCES = ['object', 'cluster', 'level', 'overdraw'] as const;
export const FOG_MODES = ['linear', 'exp', 'exp2'] as const;

export type CullMode = (typeof CULL_MODES)[number];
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

/** Dims surfaces and fades lines with their distance along the view axis. */
export interface DepthCue {
  /** Up to here things have `maxIntensity`. Default: where the scene's bounds begin. */
  start?: number;
  /** From here they have `minIntensity`. Default: where the scene's bounds end. */
  end?: number;
  /** Default: 0.2. */
  minIntensity?: number;
  /** Default: 1. */
  maxIntensity?: number;
}

/** Tests that only save time. Switching one off changes no pixel. */
export interface CullingTests {
  /** Objects against the view volume. */
  objects?: boolean;
  /** Clusters against the view volume. */
  clusters?: boolean;
  /** Clusters by their normal cones. */
  cones?: boolean;
  /** Triangles against the view volume. */
  outcodes?: boolean;
  /** Clusters and triangles whose bounds hold no sample. */
  samples?: boolean;
  /** Clusters against the depth of those in front. Default: on, unless the scene is too small to gain. */
  occlusion?: boolean;
}

/** [a, b, c, d] in the world, for ax + by + cz + d. */
export type Plane = ArrayLike<number>;

/**
 * How things are drawn. These may be given for the whole picture, for a view, or for a layer.
 * `RENDER_DEFAULTS` has the defaults that are not stated here.
 */
export interface AppearanceOptions extends DrawingOptions {
  /**
   * Which side of triangles is not drawn. Default: the back of those whose material is not double-sided.
   * The `wire` style draws the edges of both.
   */
  cull?: CullMode;
  /** The winding on screen of a triangle's front. */
  frontFace?: Winding;
  style?: Style;
  /** Adds the lines of the `drawing` style to another. They lie on the exact meshes, so `lodError` is then 0. */
  featureEdges?: boolean;
  /** `smooth` uses a mesh's normals where it has them. */
  shading?: Shading;
  /** How far, in pixels, a simplified surface may stray from the exact one. 0 draws the source triangles. */
  lodError?: number;
  /** Up to eight. What has ax + by + cz + d >= 0 for all of them is kept. */
  clipPlanes?: readonly Plane[];
  /** Up to eight. Only the corner that has ax + by + cz + d < 0 for all of them is removed. */
  cutaway?: readonly Plane[];
  /**
   * The strength of a key, fill and back light, a sky and a floor that move with the camera. Default: 1,
   * or 0 if `headlight`, `ambient` or `lights` is given.
   */
  studioLight?: number;
  /** The strength of a light that shines along the view axis, without highlights. Default: 0. */
  headlight?: number;
  /** The strength of the light that reaches every surface alike. Default: 0. */
  ambient?: number;
  /** Up to 64, and any number of ambient ones. */
  lights?: readonly Light[];
  /** Default: black or white, whichever stands out. */
  lineColor?: Color;
  /** Of wires, and of a mesh's own lines. */
  lineWidthPixels?: number;
  /** The diameter of a mesh's points. */
  pointSizePixels?: number;
  /** The tint and the rim of objects that are `highlighted`. */
  highlightColor?: Color;
  fog?: Fog;
  /** Default: on for the `wire` style, off for the others. */
  depthCue?: DepthCue | boolean;
  /** Default: all on. */
  cullingTests?: CullingTests;
  /** Culls and chooses levels in place of `camera`, which then shows from outside what is left. */
  cullingCamera?: Camera;
  /**
   * False colours for surfaces. `overdraw` is the number of samples drawn in a pixel, from blue for 1 to
   * red for 8; it needs the `shaded` style.
   */
  colorBy?: ColorSource;
}

export const APPEARANCE_NAMES = [
  'cull',
  'frontFace',
  'style',
  'featureEdges',
  'shading',
  'lodError',
  'clipPlanes',
  'cutaway',
  'studioLight',
  'headlight',
  'ambient',
  'lights',
  'lineColor',
  'lineWidthPixels',
  'pointSizePixels',
  'highlightColor',
  'fog',
  'depthCue',
  'cullingTests',
  'cullingCamera',
  'colorBy',
  ...DRAWING_NAMES,
] as const;

/**
 * What `render` takes for the options that have one fixed default.
 *
 * @example
 * document.body.style.background = RENDER_DEFAULTS.background;
 */
export const RENDER_DEFAULTS = Object.freeze({
  frontFace: 'counter-clockwise',
  style: 'shaded',
  shading: 'smooth',
  lodError: 0,
  colorBy: 'object',
  background: '#1b1e24',
  samples: 1,
  lineWidthPixels: 1,
  pointSizePixels: 3,
  highlightColor: '#ff9f1c',
} as const) satisfies AppearanceOptions & { background: Color; samples: number };
