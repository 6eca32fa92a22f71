// The camera in the terms of <model-viewer>: angles round a target, written with units.

import { vec3d } from 'wgpu-matrix';
import { Malformed } from '../option-table.ts';
import { directionFrom, mixed, RADIANS_PER_DEGREE, type Vector3 } from '../viewing/matrix.ts';
import { type Pose, poseFromAngles } from '../viewing/pose.ts';
import { frontFor } from '../viewing/standard-views.ts';
import type { Viewpoint } from './viewpoint.ts';

/** Where the eye is, seen from the target. As text it is what `camera-orbit` takes. */
export interface CameraOrbit {
  /** Radians round the up axis, from the front towards the right. */
  theta: number;
  /** Radians down from the up axis. */
  phi: number;
  /** In the model's units. */
  radius: number;
  toString(): string;
}

/** A point or a direction in the model's coordinates. As text it is what `camera-target` and a hotspot take. */
export interface Triple {
  x: number;
  y: number;
  z: number;
  toString(): string;
}

/** What an attribute says. What it leaves out is fitted. */
export interface OrbitSetting {
  azimuthDegrees: number;
  elevationDegrees: number;
  distance?: number;
  /** Of the distance that shows the whole model. */
  share?: number;
}

const DEGREES_IN = { '': 1, deg: 1, rad: 1 / RADIANS_PER_DEGREE };
/** A metre stands for the model's unit, whatever that is. */
const UNITS_IN = { '': 1, m: 1, cm: 0.01, mm: 0.001 };
const USUAL_PHI_DEGREES = 75;

function quantity(word: string, units: Record<string, number>, expected: string): number {
  const [, digits, unit] = /^(.*[\d.])([a-z%]*)$/.exec(word) ?? [];
  const value = Number(digits) * (Object.hasOwn(units, unit) ? units[unit] : Number.NaN);
  if (Number.isFinite(value)) return value;
  throw new Malformed(`Expected ${expected}.`);
}

export function parseAngle(text: string): number {
  return quantity(text, DEGREES_IN, 'an angle such as 30deg');
}

export function parseTriple(text: string): Vector3 {
  const expected = 'three lengths, such as 0 1.5 0';
  const words = text.trim().split(/[\s,]+/);
  if (words.length === 3) return words.map((word) => quantity(word, UNITS_IN, expected)) as Vector3;
  throw new Malformed(`Expected ${expected}.`);
}

export function parseOrbit(text: string): OrbitSetting {
  const expected =
    'two angles and a distance, such as 45deg 75deg 2.5m, 45deg 75deg 120% or 45deg 75deg auto';
  const [theta, phi, radius, ...rest] = text.split(/\s+/).map((word) => (word === 'auto' ? undefined : word));
  const isShare = radius?.endsWith('%');
  const length = radius === undefined ? undefined : quantity(radius, { ...UNITS_IN, '%': 0.01 }, expected);
  if (rest.length > 0 || (length ?? 1) <= 0) throw new Malformed(`Expected ${expected}.`);
  return {
    azimuthDegrees: theta ? quantity(theta, DEGREES_IN, expected) : 0,
    elevationDegrees: 90 - (phi ? quantity(phi, DEGREES_IN, expected) : USUAL_PHI_DEGREES),
    [isShare ? 'share' : 'distance']: length,
  };
}

export function tripleOf([x, y, z]: Vector3): Triple {
  return { x, y, z, toString: () => [x, y, z].map((value) => Number(value.toPrecision(9))).join(' ') };
}

export function orbitOf({ eye, target, up: top }: Pose, worldUp: ArrayLike<number> = [0, 1, 0]): CameraOrbit {
  const up = directionFrom(worldUp, 'up');
  const front = frontFor(up);
  const along = (vector: ArrayLike<number>): number[] =>
    [vec3d.cross(up, front), up, front].map((axis) => vec3d.dot(axis, vector as Vector3));
  const [x, y, z] = along(vec3d.subtract(eye, target));
  const radius = Math.hypot(x, y, z);
  // Straight above or below, only the picture's top tells the way round.
  const [across, , ahead] =
    Math.hypot(x, z) > 1e-9 * radius ? [x, y, z] : along(top).map((value) => -Math.sign(y) * value);
  const [theta, phi] = [Math.atan2(across, ahead), Math.atan2(Math.hypot(x, z), y)];
  return { theta, phi, radius, toString: () => `${theta}rad ${phi}rad ${radius}m` };
}

/** A share of the way from one to the other: round the target by the shorter way, and never through it. */
export function viewpointBetween(
  from: Viewpoint,
  to: Viewpoint,
  share: number,
  up?: ArrayLike<number>,
): Viewpoint {
  const [start, end] = [from, to].map(({ pose }) => orbitOf(pose, up));
  const turn = Math.atan2(Math.sin(end.theta - start.theta), Math.cos(end.theta - start.theta));
  const pose = poseFromAngles({
    azimuthDegrees: (start.theta + share * turn) / RADIANS_PER_DEGREE,
    elevationDegrees: 90 - (start.phi + share * (end.phi - start.phi)) / RADIANS_PER_DEGREE,
    distance: start.radius * (end.radius / start.radius) ** share,
    target: mixed(from.pose.target, 1 - share, to.pose.target, share),
    up,
  });
  return { ...to, pose, fovYDegrees: from.fovYDegrees + share * (to.fovYDegrees - from.fovYDegrees) };
}
