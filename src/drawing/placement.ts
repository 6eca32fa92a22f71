// An object in a view. All clipping is done in its mesh's stored coordinates, and projection comes last.

import { mat4d, vec3d } from 'wgpu-matrix';
import {
  type Region,
  ROUNDING_SHARE,
  regionWithin,
  roundingOf,
  storedBox,
  storedPlanes,
} from '../mesh/sections/region.ts';
import type { ObjectState } from '../scene/object-slots.ts';
import { isEmpty } from '../viewing/bounds.ts';
import { divided, matrixFromRows, rowTimes, times, type Vector3, type Vector4 } from '../viewing/matrix.ts';
import type { VectorView } from './view.ts';

const SIDES_OF_VIEW: Vector4[] = [
  [1, 0, 0, 1],
  [-1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, -1, 0, 1],
];

export interface Placement {
  object: ObjectState;
  worldFromStored: Float64Array;
  /** To (x w, y w, d, w), with x and y in pixels. */
  screenFromStored: Float64Array;
  /** What is drawn. It has only the planes that pass through the mesh's box. */
  region: Region;
  /** The clip planes, and then the cutaway's. */
  planes: Vector4[];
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

/** Undefined if nothing of the object can be in the picture. */
export function place(object: ObjectState, view: VectorView): Placement | undefined {
  const { clipSpace } = view;
  const { geometry } = object.mesh;
  const box = storedBox(geometry);
  if (isEmpty(box)) return undefined;
  const worldFromStored = mat4d.translate([...object.transform], geometry.offset);
  const relativeFromStored = mat4d.multiply(
    mat4d.translation(vec3d.negate(clipSpace.origin)),
    worldFromStored,
  );
  const clipFromStored = mat4d.multiply(clipSpace.clipFromRelative, relativeFromStored);
  const { whole: storedRounding, byOffset } = roundingOf(geometry);

  const planes = storedPlanes(geometry, worldFromStored, view);
  const region = regionWithin(box, {
    bounds: [clipSpace.nearPlane, clipSpace.farPlane, ...SIDES_OF_VIEW]
      .map((plane) => rowTimes(plane, clipFromStored))
      .concat(planes.slice(0, view.clipPlanes.length)),
    corner: planes.slice(view.clipPlanes.length),
  });
  if (!region) return undefined;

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
    planes,
    roundingAt: (at) => stretch * (ROUNDING_SHARE * at + byOffset),
    rounding: stretch * storedRounding,
    distance: -seenCentre[2] || 0,
  };
}
