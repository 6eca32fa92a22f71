import type { Color } from './material.ts';

export const LIGHT_TYPES = ['ambient', 'directional', 'point', 'spot'] as const;
export const LIGHT_SPACES = ['world', 'camera'] as const;

interface Glow {
  /** Default: white. */
  color?: Color;
  /**
   * At 1, the default, a white and matt surface that faces the light is about white. For a point or spot
   * light that holds at a distance of 1, and the light falls off with the square of the distance.
   */
  intensity?: number;
}

interface PlacedGlow extends Glow {
  /** With `camera`, position and direction are in view space, and so move with the camera. Default: `world`. */
  space?: (typeof LIGHT_SPACES)[number];
}

interface Lamp extends PlacedGlow {
  position: ArrayLike<number>;
  /** The distance at which the light has faded to nothing. Default: none. */
  range?: number;
}

interface Spot extends Lamp {
  direction: ArrayLike<number>;
  /** From the axis to where the light starts to fade. Default: 0. */
  innerAngleDegrees?: number;
  /** From the axis to where the light ends, up to 90. Default: 45. */
  outerAngleDegrees?: number;
}

/**
 * A light, which casts a shadow in the studio look. A `direction` is the way that it shines.
 *
 * @example
 * const lights: Light[] = [
 *   { type: 'ambient', color: 'lightblue', intensity: 0.1 },
 *   { type: 'spot', position: [0, 3, 0], direction: [0, -1, 0], intensity: 9, outerAngleDegrees: 30 },
 * ];
 * renderer.render(scene, { camera, lights });
 */
export type Light =
  | ({ type: 'ambient' } & Glow)
  | ({ type: 'directional'; direction: ArrayLike<number> } & PlacedGlow)
  | ({ type: 'point' } & Lamp)
  | ({ type: 'spot' } & Spot);
