import { badArgument, within } from '../../arguments.ts';
import { checkedEnvironment } from '../../mesh/environment.ts';
import {
  between,
  type Checked,
  checked,
  choice,
  FINITE,
  type Given,
  namesOf,
  number,
  option,
  SWITCH,
} from '../../option-table.ts';
import type { Scene } from '../../scene/scene.ts';
import type { Bounds } from '../../viewing/bounds.ts';
import { directionFrom } from '../../viewing/matrix.ts';
import type { SampleGrid } from '../../viewing/sample-grid.ts';

const TONE_MAPPINGS = ['neutral', 'agx', 'aces', 'none'] as const;
const DEFAULT_PASSES = 64;
const MAX_PASSES = 4096;
/** Half of a side must still be whole rows of a copy, which have 256 bytes. */
export const SHADOW_SIDE = { least: 256, greatest: 2048, step: 64 };

function checkedPasses(passes: number, name: string): number {
  if (Number.isInteger(within(passes, 1, MAX_PASSES, name))) return passes;
  throw badArgument(`${name} must be a whole number, not ${passes}`);
}

/** Giving any of these chooses the studio look. */
const STUDIO_ONLY = {
  /** The light from all around, as `loadEnvironment` gives it. Default: a studio with soft lamps. */
  environment: option(checkedEnvironment),
  /** Turns the environment about the up axis, counter-clockwise from above. Default: 0. */
  environmentRotationDegrees: FINITE.flag(
    '--environment-rotation <degrees>',
    'turn the environment about the up axis',
  ),
  /** Shows the environment in place of the background. Default: false. */
  showEnvironment: SWITCH.flag('--show-environment', 'as the background'),
  /** In stops: each doubles the light. Default: 0. */
  exposure: between(-64, 64).flag('--exposure <stops>', 'each doubles the light (default: 0)'),
  /** Default: `neutral`, which is Khronos PBR Neutral. `none` clips what is brighter than white. */
  toneMapping: choice(TONE_MAPPINGS).flag(
    '--tone-mapping <curve>',
    'from radiance to the display (default: neutral)',
  ),
  /** Each has new light directions and sample positions. Default: 64. */
  passes: number(checkedPasses).flag(
    '--passes <count>',
    `more give smoother shadows and edges (default: ${DEFAULT_PASSES})`,
  ),
  /** With `shadow`, an invisible plane under the scene catches its shadow. Default: `none`. */
  ground: choice(['none', 'shadow']).flag(
    '--ground <ground>',
    'shadow: catch it under the models (default: none)',
  ),
};

export const STUDIO_OPTIONS = {
  /** `studio` has an environment, shadows and tone mapping. Default: `plain`, unless an option of the studio is given. */
  look: choice(['plain', 'studio']).flag(
    '--look <look>',
    'studio: environment, shadows, tone mapping (default: plain, unless one of its flags is given)',
  ),
  ...STUDIO_ONLY,
  /** For the environment and the ground. Default: [0, 1, 0]. */
  worldUp: option(directionFrom).default([0, 1, 0]),
};

export interface StudioOptions extends Given<typeof STUDIO_OPTIONS> {}

type Studio = Checked<typeof STUDIO_OPTIONS>;

export interface StudioSettings extends Studio {
  passes: number;
  /** Of the scene. */
  bounds: Bounds;
}

export function isStudio(
  options: Pick<StudioOptions, 'look'> & Partial<Record<keyof typeof STUDIO_ONLY, unknown>>,
): boolean {
  return options.look
    ? options.look === 'studio'
    : namesOf(STUDIO_ONLY).some((name) => options[name] !== undefined);
}

/** Nothing, in the plain look. */
export function studioSettings(
  scene: Scene,
  options: StudioOptions,
  defaultPasses = DEFAULT_PASSES,
): StudioSettings | undefined {
  const given = checked(STUDIO_OPTIONS, options);
  return isStudio(given)
    ? { ...given, passes: given.passes ?? defaultPasses, bounds: scene.bounds }
    : undefined;
}

/** About a texel for each pixel. It goes by the whole picture, so that all its tiles get the same shadows. */
export function shadowSideOf({ pictureWidth, pictureHeight }: SampleGrid): number {
  const { least, greatest, step } = SHADOW_SIDE;
  return Math.min(
    Math.max(step * Math.round(Math.sqrt(pictureWidth * pictureHeight) / step), least),
    greatest,
  );
}
