import type { Light } from '../../mesh/lights.ts';
import { linearToSrgb } from '../../mesh/material.ts';
import { RADIANS_PER_DEGREE } from '../../viewing/matrix.ts';
import { saturate } from '../colors.ts';
import type { GltfLight } from './schema.ts';

const LEAST_CONE_DEGREES = 1e-3;

/** In its node's coordinates. Under pi lux a white, matt surface has a radiance of 1, which is our intensity of 1. */
export function lightOf({ type, color, intensity, range, spot }: GltfLight): Light {
  const glow = {
    color: color.map((value) => linearToSrgb(saturate(value))),
    intensity: Math.max(intensity, 0) / Math.PI,
  };
  const direction = [0, 0, -1];
  if (type === 'directional') return { type, ...glow, direction };
  const lamp = { ...glow, position: [0, 0, 0], ...(range !== undefined && range > 0 && { range }) };
  if (type === 'point') return { type, ...lamp };
  const outerAngleDegrees = Math.min(
    Math.max(spot.outerConeAngle / RADIANS_PER_DEGREE, LEAST_CONE_DEGREES),
    90,
  );
  const innerAngleDegrees = Math.min(
    Math.max(spot.innerConeAngle / RADIANS_PER_DEGREE, 0),
    outerAngleDegrees,
  );
  return { type, ...lamp, direction, innerAngleDegrees, outerAngleDegrees };
}
