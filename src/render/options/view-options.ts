// The options of a layer, of a view and of a whole picture. Each hands the appearance down to the one before.

import { badArgument, describe, finite, finiteNumbers, within } from '../../arguments.ts';
import { checkOptions, checkSpelling } from '../../option-names.ts';
import {
  between,
  choice,
  defaultsOf,
  FINITE,
  type Given,
  listOf,
  namesOf,
  option,
  orNone,
  SWITCH,
  unchecked,
} from '../../option-table.ts';
import { COLOR } from '../../scene/color.ts';
import type { SceneNode } from '../../scene/scene-node.ts';
import type { Camera } from '../../viewing/camera.ts';
import { CLIP_OPTIONS } from '../../viewing/clip-options.ts';
import { type Area, checkViewport, type Rectangle, type Viewport } from '../../viewing/viewport.ts';
import { APPEARANCE_OPTIONS, type AppearanceOptions } from './appearance-options.ts';
import { DRAWING_OPTIONS } from './drawing-options.ts';
import { LIGHT_OPTIONS } from './light-settings.ts';

import { STUDIO_OPTIONS, type StudioOptions } from './studio-options.ts';

const INHERITED_OPTIONS = { ...APPEARANCE_OPTIONS, ...CLIP_OPTIONS, ...LIGHT_OPTIONS, ...DRAWING_OPTIONS };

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

function checkedRange(range: readonly [number, number], name: string): number[] {
  const [near, far] = finiteNumbers(range, 2, name);
  return [within(near, 0, 1, `${name}[0]`), within(far, near, 1, `${name}[1]`)];
}

export const LAYER_OPTIONS = {
  /** Replaces the earlier depth first. A view starts with a depth that is beyond every fragment's. */
  clearDepth: between(0, 1),
  /** What the near and the far plane are mapped to, within the viewport's range. Default: [0, 1]. */
  depthRange: option(checkedRange).default([0, 1]),
  /** Default: `less`. */
  compare: choice(COMPARE_FUNCTIONS).default('less'),
  /** Default: true. */
  writesDepth: SWITCH.default(true),
  /** With false the layer only hides later ones. Default: true. */
  writesColor: SWITCH.default(true),
  /** Added to the depth after the range. Default: 0. */
  depthBias: FINITE.default(0),
  /** Adds this multiple of a triangle's change in depth from one pixel to the next. Default: 0. */
  depthBiasSlopeScale: FINITE.default(0),
};

/**
 * The depth state of the objects that have one `layer` number. Each of their fragments is tested against
 * the depth that earlier layers left. Of those that pass the nearest wins, or the farthest under
 * `greater` and `greater-equal`. Depths run from 0 at the near plane to 1 at the far one.
 */
export interface Layer extends Given<typeof LAYER_OPTIONS>, AppearanceOptions {}

const LAYER_NAMES = namesOf({ ...LAYER_OPTIONS, ...INHERITED_OPTIONS });

function checkedLayer(layer: Layer | undefined, name: string): Layer | undefined {
  if (layer) checkOptions(layer, LAYER_NAMES, name);
  return layer;
}

function checkedViewport(given: Viewport, name: string): Required<Viewport> {
  const viewport = checkViewport(given);
  checkSpelling(given, ['minDepth', 'maxDepth'], name);
  within(viewport.maxDepth, viewport.minDepth, 1, `${name}.maxDepth`);
  return viewport;
}

/** Unlike a viewport, it may be empty. */
function checkedScissor({ x = 0, y = 0, width, height }: Area, name: string): Rectangle {
  return {
    x: finite(x, `${name}.x`),
    y: finite(y, `${name}.y`),
    width: within(width, 0, Infinity, `${name}.width`),
    height: within(height, 0, Infinity, `${name}.height`),
  };
}

function checkedMask(mask: readonly [boolean, boolean, boolean], name: string): boolean[] {
  if (mask.length !== 3) throw badArgument(`${name} must be three booleans, not ${describe(mask)}`);
  return [...mask];
}

export const VIEW_OPTIONS = {
  camera: unchecked<Camera>(),
  /** May be `'transparent'`. */
  background: COLOR.default('#1b1e24').flag('--background <colour>', 'a CSS colour, or transparent'),
  /** What the camera's picture is stretched over. It may reach beyond the canvas. Default: the canvas. */
  viewport: orNone(option(checkedViewport)),
  /** Nothing outside it is touched. */
  scissor: orNone(option(checkedScissor)),
  /** Whether red, green and blue are written. */
  colorMask: option(checkedMask),
  /** Keeps the view to the pixels in which earlier views show this object, as a mirror does its image. */
  within: unchecked<SceneNode>(),
  /** Keeps the colour and the depth that earlier views left, in place of the background. */
  overlay: SWITCH,
  /** By layer number. */
  layers: listOf(checkedLayer),
};

/** One camera's picture in the canvas. */
export interface View extends Given<typeof VIEW_OPTIONS>, AppearanceOptions {
  camera: Camera;
}

export const VIEW_NAMES = namesOf({ ...VIEW_OPTIONS, ...INHERITED_OPTIONS });

export const PICTURE_OPTIONS = {
  /** With 4, each pixel is the mean of two by two samples of coverage, depth and colour. Default: 1. */
  samples: choice([1, 4]).default(1).flag('--samples <count>', 'in each pixel; 4 smooths edges'),
};

/** What all views of a frame have in common. */
export interface PictureOptions extends Given<typeof PICTURE_OPTIONS>, StudioOptions {}

/** One view; or several, drawn in order, which take what they leave out from here. */
export type RenderOptions = PictureOptions & (View | (Partial<View> & { views: readonly View[] }));

/** @internal */
export const RENDER_OPTIONS = {
  ...PICTURE_OPTIONS,
  ...VIEW_OPTIONS,
  ...INHERITED_OPTIONS,
  ...STUDIO_OPTIONS,
};

/**
 * What `render` takes for the options that have one fixed default.
 *
 * @example
 * document.body.style.background = RENDER_DEFAULTS.background;
 */
export const RENDER_DEFAULTS = defaultsOf({
  ...PICTURE_OPTIONS,
  ...VIEW_OPTIONS,
  ...APPEARANCE_OPTIONS,
  ...CLIP_OPTIONS,
});
