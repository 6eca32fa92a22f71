// The flags that place a camera and choose a look, and how their values are read.

import { InvalidArgumentError, Option } from 'commander';
import queues from '../../shaders/shared/queues.wgsl';
import { ascending, badArgument, positive, within } from '../arguments.ts';
import type { Bounds } from '../geometry/bounds.ts';
import type { Size } from '../gpu/image.ts';
import { parseColor } from '../scene/color.ts';
import {
  CAP_MODES,
  type CapMode,
  DRAWING_DEFAULTS,
  HIDDEN_MODES,
  type HiddenMode,
} from '../scene/drawing-options.ts';
import { checkedPlanes } from '../scene/frame-settings.ts';
import {
  CULL_MODES,
  type CullMode,
  type Fog,
  RENDER_DEFAULTS,
  STYLES,
  type Style,
} from '../scene/render-options.ts';
import { type PictureOptions, SAMPLE_COUNTS, type View } from '../scene/view-options.ts';
import { type FittedCamera, fitCamera } from '../viewing/fit-camera.ts';
import { STANDARD_VIEWS, type StandardView } from '../viewing/standard-views.ts';

export interface CameraFlags {
  size: Size;
  eye?: number[];
  target?: number[];
  up?: number[];
  view?: StandardView;
  fov?: number;
  orthoHeight?: number;
  near?: number;
  far?: number;
}

export interface LookFlags {
  cull?: CullMode;
  style: Style;
  fog?: Fog;
  lodError: number;
  background: string;
  clip?: number[][];
  cutaway?: number[][];
  cap?: boolean;
  capFill?: CapMode;
  featureEdges?: boolean;
  hidden: HiddenMode;
  creaseAngle: number;
  samples: '1' | '4';
}

/** The device may allow less, but that is known only once the browser runs. */
const MAX_SIDE_PIXELS = queues.constants.MAX_PICTURE_SIDE;

function parseNumbers(text: string, count: number, expected: string): number[] {
  const values = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (values.length !== count || !values.every(Number.isFinite)) {
    throw new InvalidArgumentError(`Expected ${expected}.`);
  }
  return values;
}

export function parseNumber(text: string): number {
  return parseNumbers(text, 1, 'a number')[0];
}

function parseVector(text: string): number[] {
  return parseNumbers(text, 3, 'three numbers, such as -1,2,0.5');
}

function parseSize(text: string): Size {
  const [, width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? []).map(Number);
  if (![width, height].every((side) => side >= 1 && side <= MAX_SIDE_PIXELS)) {
    throw new InvalidArgumentError(
      `Expected a size such as 1280x720, each side from 1 to ${MAX_SIDE_PIXELS}.`,
    );
  }
  return { width, height };
}

function parseFov(text: string): number {
  const degrees = parseNumber(text);
  if (degrees <= 0 || degrees >= 180)
    throw badArgument(`--fov must be between 0 and 180 degrees, not ${degrees}`);
  return degrees;
}

function parseFog(text: string): Fog {
  const [start, end] = parseNumbers(text, 2, 'two distances, such as 2,10');
  ascending(start, end, 'the start of --fog', 'its end');
  return { start, end };
}

export function planesParser(flag: string): (text: string, earlier?: number[][]) => number[][] {
  return (text, earlier = []) => {
    const planes = [...earlier, parseNumbers(text, 4, 'four numbers, such as 1,0,0,-0.5')];
    checkedPlanes(planes, flag);
    return planes;
  };
}

function parseBackground(text: string): string {
  parseColor(text, '--background');
  return text;
}

export function cameraFlags(): Option[] {
  return [
    new Option('--size <WxH>', 'in pixels').argParser(parseSize).default(parseSize('1280x720'), '1280x720'),
    new Option('--eye <x,y,z>', 'where the camera is (default: fitted)').argParser(parseVector),
    new Option('--target <x,y,z>', "what it looks at (default: the models' centre)").argParser(parseVector),
    new Option('--up <x,y,z>', 'the up axis, which also orients --view (default: 0,1,0)').argParser(
      parseVector,
    ),
    new Option('--view <name>', 'a standard view, parallel unless --fov is given').choices(STANDARD_VIEWS),
    new Option('--fov <degrees>', 'perspective, with this vertical angle (default: 45)').argParser(parseFov),
    new Option('--ortho-height <height>', 'parallel, with this many model units from top to bottom')
      .argParser((text) => positive(parseNumber(text), '--ortho-height'))
      .conflicts('fov'),
    new Option('--near <distance>', 'the near plane (default: fitted)').argParser(parseNumber),
    new Option('--far <distance>', 'the far plane (default: fitted)').argParser(parseNumber),
  ].map((option) => option.helpGroup('Camera:'));
}

export function lookFlags(): Option[] {
  return [
    new Option('--style <style>', 'what is drawn').choices(STYLES).default(RENDER_DEFAULTS.style),
    new Option('--cull <side>', 'the side of triangles to leave out; both are drawn without it').choices(
      CULL_MODES,
    ),
    new Option('--clip <a,b,c,d>', 'keep ax + by + cz + d >= 0; up to eight times').argParser(
      planesParser('--clip'),
    ),
    new Option('--cutaway <a,b,c,d>', 'remove the corner where ax + by + cz + d < 0 for all').argParser(
      planesParser('--cutaway'),
    ),
    new Option('--cap', 'fill the cut faces of closed solids'),
    new Option('--cap-fill <fill>', 'with what (default: hatched in a drawing, else color)')
      .choices(CAP_MODES)
      .implies({ cap: true }),
    new Option('--feature-edges', "add a drawing's lines to another style"),
    new Option('--hidden <mode>', "a drawing's lines behind a surface")
      .choices(HIDDEN_MODES)
      .default(DRAWING_DEFAULTS.hidden),
    new Option('--crease-angle <degrees>', 'draw edges where the surface turns by more')
      .argParser((text) => within(parseNumber(text), 0, 180, '--crease-angle'))
      .default(DRAWING_DEFAULTS.creaseAngleDegrees),
    new Option('--samples <count>', 'in each pixel; 4 smooths edges')
      .choices(SAMPLE_COUNTS.map(String))
      .default('1'),
    new Option('--fog <start,end>', 'fade into the background between two distances').argParser(parseFog),
    new Option('--background <colour>', 'a CSS colour, or transparent')
      .argParser(parseBackground)
      .default(RENDER_DEFAULTS.background),
    new Option('--lod-error <pixels>', 'the error allowed; 0 is exact')
      .argParser((text) => within(parseNumber(text), 0, Infinity, '--lod-error'))
      .default(RENDER_DEFAULTS.lodError),
  ].map((option) => option.helpGroup('Look:'));
}

export function cameraOf(flags: CameraFlags, bounds: Bounds): FittedCamera {
  const { size, eye, target, up, view, fov, orthoHeight, near, far } = flags;
  const aspect = size.width / size.height;
  return fitCamera(bounds, { aspect, eye, target, up, view, fovYDegrees: fov, orthoHeight, near, far });
}

export function lookOf(flags: LookFlags): Omit<View, 'camera'> & PictureOptions {
  const { cull, style, fog, lodError, background, cutaway, featureEdges, hidden } = flags;
  const { capFill = style === 'drawing' ? 'hatched' : 'color' } = flags;
  return {
    cull,
    style,
    fog,
    lodError,
    background,
    cutaway,
    featureEdges,
    hidden,
    clipPlanes: flags.clip,
    cap: flags.cap ? capFill : false,
    creaseAngleDegrees: flags.creaseAngle,
    samples: flags.samples === '4' ? 4 : 1,
  };
}
