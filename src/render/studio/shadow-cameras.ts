// What each light must see, to shadow all that a camera does. Nothing here depends on which tile is drawn.

import { vec3d } from 'wgpu-matrix';
import { type Bounds, rangeOver } from '../../viewing/bounds.ts';
import type { ClipSpace } from '../../viewing/clip-space.ts';
import { divided, mixed, scaled, times, unit, type Vector3 } from '../../viewing/matrix.ts';
import type { PlacedLight } from '../options/light-settings.ts';
import { cosineBetween as dot } from './panorama.ts';

const MAX_CASCADES = 4;
/** A cascade is at most so many times as long as the picture is wide there, if there are enough of them. */
const CASCADE_LENGTH = 1.2;
/** What is nearer than this share of the farthest distance gets no finer cascade of its own. */
const NEAREST_SHARE = 1 / 300;
/** One map serves a scene that is no larger than so many pictures. It then stays put while the camera moves. */
const WHOLE_SCENE_PICTURES = 2;
/** Sizes are rounded up to so many steps in a doubling, so that texels seldom swim. */
const SIZES_PER_OCTAVE = 4;
/** For filtering, snapping and jitter. */
const MARGIN_TEXELS = 3;
/** A wider cone is drawn as a cube. */
const WIDEST_TANGENT = 1.5;
const CUBE_FACES: Vector3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

/** A square view, in the world. */
export interface ShadowCamera {
  eye: Vector3;
  /** To the right, downwards and ahead. */
  axes: Vector3[];
  isPerspective: boolean;
  /** Under perspective, at a distance of 1. */
  width: number;
  far: number;
}

export function cornersOf({ min, max }: Bounds): Vector3[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map(
    (corner) => min.map((least, axis) => ((corner >> axis) & 1 ? max[axis] : least)) as Vector3,
  );
}

function axesAlong(ahead: Vector3): Vector3[] {
  const right = unit(vec3d.cross(ahead, Math.abs(ahead[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1]));
  return [right, unit(vec3d.cross(ahead, right)), ahead];
}

/** The corners of slices of the view, the nearest first. `receivers` hold all that may be shadowed. */
export function slicesOf(space: ClipSpace, casters: Bounds, receivers: Bounds): Vector3[][] {
  const { origin, clipFromRelative, relativeFromClip, isParallel } = space;
  const rangeOf = (bounds: Bounds): number[] => {
    const distances = cornersOf(bounds).map((corner) => {
      const [, , d, w] = times(clipFromRelative, mixed(corner, 1, origin, -1));
      return isParallel ? d / w : Math.max(w, 0);
    });
    return [Math.min(...distances), Math.max(...distances)];
  };
  const cornersAt = (distance: number): Vector3[] =>
    [
      [-1, -1],
      [1, -1],
      [-1, 1],
      [1, 1],
    ].map(([x, y]) => {
      const clip = isParallel
        ? [x, y, distance, 1]
        : [x * distance, y * distance, clipFromRelative[14], distance];
      return mixed(divided(times(relativeFromClip, clip)), 1, origin, 1);
    });
  const widthAt = (distance: number): number => {
    const [first, beside, above] = cornersAt(distance);
    return Math.sqrt(vec3d.distance(first, beside) * vec3d.distance(first, above));
  };
  if (vec3d.distance(casters.min, casters.max) <= WHOLE_SCENE_PICTURES * widthAt(rangeOf(casters)[0]))
    return [cornersOf(casters)];

  const [near, far] = rangeOf(receivers);
  if (!isParallel && far === 0) return [];
  const start = isParallel ? near : Math.max(near, NEAREST_SHARE * far);
  const lengthInWidths = (isParallel ? far - near : far * Math.log(far / start)) / widthAt(far);
  const count = Math.min(Math.max(Math.ceil(lengthInWidths / CASCADE_LENGTH), 1), MAX_CASCADES);
  const splitAt = (i: number): number =>
    isParallel || i === 0 ? near + ((far - near) * i) / count : start * (far / start) ** (i / count);
  return Array.from({ length: count }, (_, i) => [...cornersAt(splitAt(i)), ...cornersAt(splitAt(i + 1))]);
}

function widened(width: number, side: number): number {
  return (width * side) / (side - 2 * MARGIN_TEXELS);
}

/** One for each slice in which anything can cast a shadow. */
export function cascadesFor(
  toward: Vector3,
  slices: Vector3[][],
  casters: Bounds,
  side: number,
): ShadowCamera[] {
  const axes = axesAlong(scaled(toward, -1));
  return slices.flatMap((corners) => {
    const [across, down, ahead] = axes.map((axis, i) => {
      const [least, greatest] = rangeOver(casters, [...axis, 0]);
      const places = corners.map((corner) => dot(corner, axis));
      return [
        i === 2 ? least : Math.max(least, Math.min(...places)),
        Math.min(greatest, Math.max(...places)),
      ];
    });
    const sizes = [across, down, ahead].map(([least, greatest]) => greatest - least);
    const needed = widened(Math.max(sizes[0], sizes[1]), side);
    if (sizes.some((size) => size < 0) || needed === 0) return [];
    const width = 2 ** (Math.ceil(SIZES_PER_OCTAVE * Math.log2(needed)) / SIZES_PER_OCTAVE);
    const texel = width / side;
    const [x, y] = [across, down].map(
      ([least, greatest]) => texel * Math.round((least + greatest) / 2 / texel),
    );
    const eye = mixed(mixed(axes[0], x, axes[1], y), 1, axes[2], ahead[0] - width);
    return { eye, axes, isPerspective: false, width, far: sizes[2] + 2 * width };
  });
}

/** For a point or spot light: the narrowest cone that holds its light or the scene, or else a cube. */
export function camerasAt(
  eye: Vector3,
  { cone }: PlacedLight,
  casters: Bounds,
  side: number,
): ShadowCamera[] {
  const toCentre = mixed(mixed(casters.min, 0.5, casters.max, 0.5), 1, eye, -1);
  const [distance, radius] = [vec3d.length(toCentre), vec3d.distance(casters.min, casters.max) / 2];
  const spotLength = Math.hypot(cone[0], cone[1], cone[2]);
  const [narrowest] = [
    { axis: toCentre, tangent: radius / Math.sqrt(Math.max(distance ** 2 - radius ** 2, 0)) },
    {
      axis: scaled(cone, -1),
      tangent: spotLength > 0 ? Math.tan(Math.acos(-cone[3] / spotLength)) : Infinity,
    },
  ].sort((a, b) => a.tangent - b.tangent);
  const cones =
    narrowest.tangent <= WIDEST_TANGENT ? [narrowest] : CUBE_FACES.map((axis) => ({ axis, tangent: 1 }));
  return cones.map(({ axis, tangent }) => ({
    eye,
    axes: axesAlong(unit(axis)),
    isPerspective: true,
    width: widened(2 * Math.max(tangent, 1e-6), side),
    far: 2 * (distance + radius),
  }));
}
