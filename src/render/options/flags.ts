// The options as text: what the command's flags and the viewer's attributes have in common.

import { badArgument } from '../../arguments.ts';
import type { Size } from '../../gpu/image.ts';
import { CHOICE_OPTIONS, type Choices } from '../../io/choices.ts';
import { LIMIT_OPTIONS, type Limits } from '../../io/limits.ts';
import type { Environment } from '../../mesh/environment.ts';
import {
  choice,
  FINITE,
  type Given,
  Malformed,
  namesOf,
  number,
  option,
  POSITIVE,
  parseNumbers,
  SWITCH,
  type Table,
  unchecked,
} from '../../option-table.ts';
import type { Bounds } from '../../viewing/bounds.ts';
import { DEFAULT_FOV_Y_DEGREES, type FittedCamera, fitCamera } from '../../viewing/fit-camera.ts';
import { directionFrom } from '../../viewing/matrix.ts';
import { STANDARD_VIEWS } from '../../viewing/standard-views.ts';
import { MAX_PICTURE_SIDE } from '../limits.ts';
import { DEFAULT_MEMORY_BUDGET_BYTES } from '../renderer-options.ts';
import { CAP_MODES } from './drawing-options.ts';
import { isStudio } from './studio-options.ts';
import { type PictureOptions, RENDER_OPTIONS, type View } from './view-options.ts';

export function parseSize(text: string): Size {
  const [, width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? []).map(Number);
  if ([width, height].every((side) => side >= 1 && side <= MAX_PICTURE_SIDE)) return { width, height };
  throw new Malformed(`Expected a size such as 1280x720, each side from 1 to ${MAX_PICTURE_SIDE}.`);
}

function parseVector(text: string): number[] {
  return parseNumbers(text, 3, 'three numbers, such as -1,2,0.5');
}

function checkedFov(degrees: number, name: string): number {
  if (degrees > 0 && degrees < 180) return degrees;
  throw badArgument(`${name} must be between 0 and 180 degrees, not ${degrees}`);
}

export const CAMERA_FLAGS = {
  size: unchecked(parseSize)
    .default<Size>({ width: 1280, height: 720 })
    .flag('--size <WxH>', 'in pixels', { shownDefault: '1280x720' }),
  eye: unchecked(parseVector).flag('--eye <x,y,z>', 'where the camera is (default: fitted)'),
  target: unchecked(parseVector).flag('--target <x,y,z>', "what it looks at (default: the models' centre)"),
  up: option<number[], unknown>(directionFrom, parseVector).flag(
    '--up <x,y,z>',
    'the up axis, which also orients --view (default: 0,1,0)',
  ),
  view: choice(STANDARD_VIEWS).flag('--view <name>', 'a standard view, parallel unless --fov is given'),
  fov: number(checkedFov).flag(
    '--fov <degrees>',
    `perspective, with this vertical angle (default: ${DEFAULT_FOV_Y_DEGREES})`,
  ),
  orthoHeight: POSITIVE.flag(
    '--ortho-height <height>',
    'parallel, with this many model units from top to bottom',
    { conflicts: ['fov'] },
  ),
  near: FINITE.flag('--near <distance>', 'the near plane (default: fitted)'),
  far: FINITE.flag('--far <distance>', 'the far plane (default: fitted)'),
};

export const LOOK_FLAGS = {
  ...RENDER_OPTIONS,
  environment: unchecked().flag(
    '--environment <file>',
    'an equirectangular .hdr or .exr (default: a studio with soft lamps)',
  ),
  // A flag either has a value or not, so `cap` takes two.
  cap: SWITCH.flag('--cap', 'fill the cut faces of closed solids'),
  capFill: choice(CAP_MODES).flag(
    '--cap-fill <fill>',
    'with what (default: hatched in a drawing, else color)',
    { implies: { cap: true } },
  ),
};

const MEGABYTE = 1e6;

export const READING_FLAGS = {
  ...CHOICE_OPTIONS,
  ...LIMIT_OPTIONS,
  memoryBudget: POSITIVE.flag(
    '--memory-budget <megabytes>',
    `what baked models may take on the GPU (default: ${DEFAULT_MEMORY_BUDGET_BYTES / MEGABYTE})`,
  ),
};

export type CameraFlags = Given<typeof CAMERA_FLAGS> & { size: Size };
export type LookFlags = Given<typeof LOOK_FLAGS>;
export type ReadingFlags = Given<typeof READING_FLAGS>;

function picked<Rows extends Table>(table: Rows, flags: Given<Rows>): Given<Rows> {
  return Object.fromEntries(
    namesOf(table).flatMap((name) => (table[name].text ? [[name, flags[name]]] : [])),
  ) as Given<Rows>;
}

export function cameraOf(flags: CameraFlags, bounds: Bounds): FittedCamera {
  const { size, fov, ...placing } = picked(CAMERA_FLAGS, flags) as CameraFlags;
  return fitCamera(bounds, { ...placing, aspect: size.width / size.height, fovYDegrees: fov });
}

/** `environment` is what the flag of that name has given. */
export function lookOf(
  flags: LookFlags & Pick<CameraFlags, 'up'>,
  environment?: Environment,
): Omit<View, 'camera'> & PictureOptions {
  const {
    cap,
    capFill = flags.style === 'drawing' ? 'hatched' : 'color',
    ...look
  } = picked(LOOK_FLAGS, flags);
  return {
    ...look,
    look: isStudio(flags) ? 'studio' : flags.look,
    environment,
    worldUp: flags.up,
    cap: cap ? capFill : false,
  };
}

/** Limits whose messages name the flags, or with no prefix the attributes. */
export function limitsOf(flags: ReadingFlags, prefix: '--' | '' = '--'): Limits {
  const spell = (name: string): string => prefix + name.replace(/[A-Z]/g, '-$&').toLowerCase();
  return { ...picked(LIMIT_OPTIONS, flags), spell };
}

export function choicesOf(flags: ReadingFlags): Choices {
  return { ...picked(CHOICE_OPTIONS, flags), occtUrl: flags.occtUrl };
}

export function memoryBudgetBytesOf({ memoryBudget }: ReadingFlags): number {
  return memoryBudget === undefined ? DEFAULT_MEMORY_BUDGET_BYTES : memoryBudget * MEGABYTE;
}
