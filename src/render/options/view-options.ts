import type { Color } from '../../scene/color.ts';
import type { SceneNode } from '../../scene/scene-node.ts';
import type { Camera } from '../../viewing/camera.ts';
import type { Area, Viewport } from '../../viewing/viewport.ts';
import { APPEARANCE_NAMES, type AppearanceOptions } from './render-options.ts';

export const COMPARE_FUNCTIONS = [
  'never',
  'less',
  'equal',
  'less-equal',
  'greater',
  'not-equal',
  'greater-equal',
  'always',
] as const;

export type CompareFunction = (typeof COMPARE_FUNCTIONS)[number];

/**
 * The depth state of the objects that have one `layer` number. Each of their fragments is tested against
 * the depth that earlier layers left. Of those that pass the nearest wins, or the farthest under
 * `greater` and `greater-equal`. Depths run from 0 at the near plane to 1 at the far one.
 */
export interface Layer extends AppearanceOptions {
  /** Replaces the earlier depth first. A view starts with a depth that is beyond every fragment's. */
  clearDepth?: number;
  /** What the near and the far plane are mapped to, within the viewport's range. Default: [0, 1]. */
  depthRange?: readonly [number, number];
  /** Default: `less`. */
  compare?: CompareFunction;
  /** Default: true. */
  writesDepth?: boolean;
  /** With false the layer only hides later ones. Default: true. */
  writesColor?: boolean;
  /** Added to the depth after the range. Default: 0. */
  depthBias?: number;
  /** Adds this multiple of a triangle's change in depth from one pixel to the next. Default: 0. */
  depthBiasSlopeScale?: number;
}

export const LAYER_NAMES = [
  'clearDepth',
  'depthRange',
  'compare',
  'writesDepth',
  'writesColor',
  'depthBias',
  'depthBiasSlopeScale',
  ...APPEARANCE_NAMES,
] as const;

/** One camera's picture in the canvas. */
export interface View extends AppearanceOptions {
  camera: Camera;
  /** May be `'transparent'`. */
  background?: Color;
  /** What the camera's picture is stretched over. It may reach beyond the canvas. Default: the canvas. */
  viewport?: Viewport;
  /** Nothing outside it is touched. */
  scissor?: Area;
  /** Whether red, green and blue are written. */
  colorMask?: readonly [boolean, boolean, boolean];
  /** Keeps the view to the pixels in which earlier views show this object, as a mirror does its image. */
  within?: SceneNode;
  /** Keeps the colour and the depth that earlier views left, in place of the background. */
  overlay?: boolean;
  /** By layer number. */
  layers?: readonly (Layer | undefined)[];
}

export const VIEW_NAMES = [
  'camera',
  'background',
  'viewport',
  'scissor',
  'colorMask',
  'within',
  'overlay',
  'layers',
  ...APPEARANCE_NAMES,
] as const;

export const RENDER_NAMES = ['views', 'samples', ...VIEW_NAMES] as const;

export const SAMPLE_COUNTS = [1, 4] as const;

/** What all views of a frame have in common. */
export interface PictureOptions {
  /** With 4, each pixel is the mean of two by two samples of coverage, depth and colour. Default: 1. */
  samples?: (typeof SAMPLE_COUNTS)[number];
}

/** One view; or several, drawn in order, which take what they leave out from here. */
export type RenderOptions = PictureOptions & (View | (Partial<View> & { views: readonly View[] }));

/** What shares some options with `render` lets the rest pass, so that one object can serve both. */
export function otherRenderNames(shared: readonly string[]): string[] {
  return RENDER_NAMES.filter((name) => !shared.includes(name));
}
