// An object in a view. All clipping is done in its mesh's stored coordinates, and projection comes last.

import { mat4d, vec3d } from 'wgpu-matrix';
import { type Bounds, isEmpty, rangeOver } from '../geometry/bounds.ts';
import type { MeshData } from '../geometry/mesh.ts';
import type { ObjectState } from '../scene/object-slots.ts';
import {
  divided,
  matrixFromRows,
  rowTimes,
  scaled,
  times,
  type Vector3,
  type Vector4,
} from '../viewing/matrix.ts';
import type { VectorView } from './view.ts';

/** A stored vertex is taken to be within this share of its largest coordinate of where it was meant. */
const ROUNDING_SHARE = 1e-6;

/** The most that a mesh is taken to have lost by being far from its origin, as a share of its size. */
const MAX_OFFSET_ROUNDING_SHARE = 1e-4;

const SIDES_OF_VIEW: Vector4[] = [
  [1, 0, 0, 1],
  [-1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, -1, 0, 1],
];

/** A clip plane or a plane of the cutaway. */
export interface Knife {
  /** As the view has it. */
  inWorld: Vector4;
  plane: Vector4;
}

/** The points that are on no bound's negative side, unless they are on that of every plane of the corner. */
export interface Region {
  bounds: Vector4[];
  /** Empty if nothing is cut away. */
  corner: Vector4[];
}

export interface Placement {
  object: ObjectState;
  worldFromStored: Float64Array;
  /** To (x w, y w, d, w), with x and y in pixels. */
  screenFromStored: Float64Array;
  /** What is drawn. It has only the planes that pass through the mesh's box. */
  region: Region;
  knives: Knife[];
  /** How far rounding may have moved a vertex whose largest stored coordinate is this, in the view's units. */
  roundingAt: (reach: number) => number;
  /** The same for any vertex. */
  rounding: number;
  /** Orders objects roughly from front to back. */
  distance: number;
}

export function screenFromClip({ width, height }: VectorView): Float64Array {
  return matrixFromRows([
    [width / 2, 0, 0, width / 2],
    [0, -height / 2, 0, height / 2],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ]);
}

export function project(matrix: Float64Array, point: number[]): Vector3 {
  return divided(times(matrix, point));
}

function negated(plane: Vector4): Vector4 {
  return scaled(plane, -1);
}

/** Of what lies on some of the region's own planes, the part that is on the region's surface. */
export function regionOn({ bounds, corner }: Region, ...own: Vector4[]): Region {
  const others = (planes: Vector4[]): Vector4[] => planes.filter((plane) => !own.includes(plane));
  return own.some((plane) => corner.includes(plane))
    ? { bounds: [...others(bounds), ...others(corner).map(negated)], corner: [] }
    : { bounds: others(bounds), corner };
}

/** Convex parts that make up the region, and do not overlap. */
export function convexPartsOf({ bounds, corner }: Region): Vector4[][] {
  if (corner.length === 0) return [bounds];
  return corner.map((plane, i) => [...bounds, ...corner.slice(0, i).map(negated), plane]);
}

function storedBox({ mesh }: ObjectState): Bounds {
  const { bounds, offset } = mesh.data;
  const stored = (corner: Vector3): Vector3 => [...vec3d.subtract(corner, offset)] as Vector3;
  return { min: stored(bounds.min), max: stored(bounds.max) };
}

/** A mesh far from the origin is stored near it, but if its source was single precision it was rounded out there. */
function offsetRoundingOf({ bounds, offset }: MeshData, reach: number): number {
  const wasSingle = [...bounds.min, ...bounds.max].every((value) => value === Math.fround(value));
  return wasSingle ? Math.min(2 ** -23 * Math.hypot(...offset), MAX_OFFSET_ROUNDING_SHARE * reach) : 0;
}

/** Undefined if nothing of the object can be in the picture. */
export function place(object: ObjectState, view: VectorView): Placement | undefined {
  const { clipSpace } = view;
  const box = storedBox(object);
  if (isEmpty(box)) return undefined;
  const worldFromStored = mat4d.translate([...object.transform], object.mesh.data.offset);
  const relativeFromStored = mat4d.multiply(
    mat4d.translation(vec3d.negate(clipSpace.origin)),
    worldFromStored,
  );
  const clipFromStored = mat4d.multiply(clipSpace.clipFromRelative, relativeFromStored);
  const reach = Math.max(...box.max, ...vec3d.negate(box.min));
  const offsetRounding = offsetRoundingOf(object.mesh.data, reach);
  const storedRounding = ROUNDING_SHARE * reach + 2 * offsetRounding;

  // A face that lies in a plane is kept whole, however it was rounded. No two planes get quite the same slack,
  // so that of two alike one does all the cutting.
  const knives = [...view.clipPlanes, ...view.cutaway].map((inWorld, i): Knife => {
    const [a, b, c, d] = rowTimes(inWorld, worldFromStored);
    return { inWorld, plane: [a, b, c, d + (0.25 + i / 64) * storedRounding * Math.hypot(a, b, c)] };
  });
  const planes = knives.map(({ plane }) => plane);
  const bounds = [clipSpace.nearPlane, clipSpace.farPlane, ...SIDES_OF_VIEW]
    .map((plane) => rowTimes(plane, clipFromStored))
    .concat(planes.slice(0, view.clipPlanes.length));
  const corner = planes.slice(view.clipPlanes.length);

  const removesSome = (plane: Vector4): boolean => rangeOver(box, plane)[0] < 0;
  const removesAll = (plane: Vector4): boolean => rangeOver(box, plane)[1] < 0;
  if (bounds.some(removesAll) || (corner.length > 0 && corner.every(removesAll))) return undefined;
  const region = {
    bounds: bounds.filter(removesSome),
    corner: corner.every(removesSome) ? corner.filter((plane) => !removesAll(plane)) : [],
  };

  const viewFromStored = mat4d.multiply(clipSpace.viewFromRelative, relativeFromStored);
  const centre = [...vec3d.midpoint(box.min, box.max)] as Vector3;
  const seenCentre = project(viewFromStored, centre);
  const stretches = [0, 1, 2].map((axis) => {
    const moved = centre.with(axis, centre[axis] + storedRounding) as Vector3;
    return vec3d.distance(project(viewFromStored, moved), seenCentre) / storedRounding;
  });
  const stretch = Math.max(0, ...stretches.filter(Number.isFinite));
  return {
    object,
    worldFromStored,
    screenFromStored: mat4d.multiply(screenFromClip(view), clipFromStored),
    region,
    knives: knives.filter(({ plane }) => region.bounds.includes(plane) || region.corner.includes(plane)),
    roundingAt: (at) => stretch * (ROUNDING_SHARE * at + offsetRounding),
    rounding: stretch * storedRounding,
    distance: -seenCentre[2] || 0,
  };
}
