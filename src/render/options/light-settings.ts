import { badArgument, oneOf, positive, within } from '../../arguments.ts';
import { LIGHT_SPACES, LIGHT_TYPES, type Light } from '../../mesh/lights.ts';
import { checkOptions } from '../../option-names.ts';
import { between, checked, type Given, listOf } from '../../option-table.ts';
import { linearColor, parseColor } from '../../scene/color.ts';
import type { ClipSpace } from '../../viewing/clip-space.ts';
import {
  directionFrom,
  divided,
  inverse,
  mixed,
  pointFrom,
  RADIANS_PER_DEGREE,
  scaled,
  times,
  unit,
  type Vector3,
  type Vector4,
} from '../../viewing/matrix.ts';
import { MAX_LIGHTS } from '../limits.ts';

const LIGHT_NAMES = [
  'type',
  'color',
  'intensity',
  'space',
  'position',
  'direction',
  'range',
  'innerAngleDegrees',
  'outerAngleDegrees',
] as const;

const STRENGTH = between(0, Infinity);

function checkedLight(light: Light, name: string): Light {
  oneOf(light?.type, LIGHT_TYPES, `${name}.type`);
  checkOptions(light, LIGHT_NAMES, name);
  return light;
}

export const LIGHT_OPTIONS = {
  /**
   * The strength of a key, fill and back light, a sky and a floor that move with the camera, or in the studio
   * look that of the environment. Default: 1, or 0 if `headlight`, `ambient` or `lights` is given and no `environment`.
   */
  studioLight: STRENGTH,
  /** The strength of a light that shines along the view axis, without highlights. Default: 0. */
  headlight: STRENGTH,
  /** The strength of the light that reaches every surface alike. Default: 0. */
  ambient: STRENGTH,
  /** Up to 64, and any number of ambient ones. */
  lights: listOf(checkedLight),
};

export interface LightOptions extends Given<typeof LIGHT_OPTIONS> {}

const NO_CONE: Vector4 = [0, 0, 0, 1];
/** In cosines. A spot's edge is never sharper. */
const MIN_PENUMBRA = 1e-5;

/** As `Light` in lighting.wgsl. */
export type PlacedLight = { place: Vector4; cone: Vector4; color: number[]; inverseRange: number };

export interface LightSettings {
  studioLight: number;
  headlight: number;
  /** Linear. The sum of all ambient light. */
  ambient: number[];
  lights: PlacedLight[];
}

function colorOf({ color = 'white', intensity }: Light, name: string): number[] {
  return scaled(
    linearColor(parseColor(color, `${name}.color`)),
    STRENGTH.check(intensity ?? 1, `${name}.intensity`),
  );
}

function coneOf(light: Light & { type: 'spot' }, towardLight: Vector3, name: string): Vector4 {
  const outerName = `${name}.outerAngleDegrees`;
  const outer = within(positive(light.outerAngleDegrees ?? 45, outerName), 0, 90, outerName);
  const inner = within(light.innerAngleDegrees ?? 0, 0, outer, `${name}.innerAngleDegrees`);
  const [edge, core] = [outer, inner].map((degrees) => Math.cos(degrees * RADIANS_PER_DEGREE));
  return scaled<Vector4>([...towardLight, -edge], 1 / Math.max(core - edge, MIN_PENUMBRA));
}

/** The camera's place is taken off in double precision, so a light far from the origin loses nothing. */
function placed(light: Exclude<Light, { type: 'ambient' }>, space: ClipSpace, name: string): PlacedLight {
  const isOnCamera = oneOf(light.space ?? 'world', LIGHT_SPACES, `${name}.space`) === 'camera';
  const fromView = isOnCamera ? inverse(space.viewFromRelative, 'camera.view') : undefined;
  const against = (given: ArrayLike<number>): Vector3 => {
    const direction = scaled(directionFrom(given, `${name}.direction`), -1);
    return fromView ? unit(times(fromView, [...direction, 0])) : direction;
  };
  const color = colorOf(light, name);
  if (light.type === 'directional') {
    return { place: [...against(light.direction), 0], cone: NO_CONE, color, inverseRange: 0 };
  }

  const position = pointFrom(light.position, `${name}.position`);
  const relative = fromView ? divided(times(fromView, position)) : mixed(position, 1, space.origin, -1);
  return {
    place: [...relative, 1],
    cone: light.type === 'spot' ? coneOf(light, against(light.direction), name) : NO_CONE,
    color,
    inverseRange: light.range === undefined ? 0 : 1 / positive(light.range, `${name}.range`),
  };
}

/** Of the scene's own lights, as many shine as there is room for. */
export function lightSettings(
  options: LightOptions,
  space: ClipSpace,
  hasEnvironment: boolean,
  sceneLights: Light[] = [],
): LightSettings {
  const { studioLight, headlight, ambient, lights } = checked(LIGHT_OPTIONS, options);
  const hasOwnLight = (headlight ?? ambient ?? lights) !== undefined;
  const settings: LightSettings = {
    studioLight: studioLight ?? (hasOwnLight && !hasEnvironment ? 0 : 1),
    headlight: headlight ?? 0,
    ambient: scaled([1, 1, 1], ambient ?? 0),
    lights: [],
  };
  const add = (light: Light, name: string): void => {
    if (light.type === 'ambient') settings.ambient = mixed(settings.ambient, 1, colorOf(light, name), 1);
    else settings.lights.push(placed(light, space, name));
  };
  for (const [i, light] of (lights ?? []).entries()) add(light, `lights[${i}]`);
  if (settings.lights.length > MAX_LIGHTS) {
    throw badArgument(
      `lights has ${settings.lights.length} that are not ambient, but the limit is ${MAX_LIGHTS}`,
    );
  }
  for (const light of sceneLights.slice(0, MAX_LIGHTS - settings.lights.length))
    add(checkedLight(light, "a part's light"), "a part's light");
  return settings;
}
