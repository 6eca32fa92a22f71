// A section plane, as the panel sees it: across an axis, somewhere between the ends of the model.

import { type Bounds, isEmpty } from '../viewing/bounds.ts';

export interface Section {
  axis: number;
  /** 0 at the model's least coordinate, and 1 at its greatest. */
  share: number;
  /** What is cut away has the lesser coordinates. */
  isFlipped: boolean;
}

function spanOf(bounds: Bounds, axis: number): [start: number, length: number] {
  return isEmpty(bounds) ? [0, 0] : [bounds.min[axis], bounds.max[axis] - bounds.min[axis]];
}

function longestAxisOf(vector: number[]): number {
  const lengths = vector.slice(0, 3).map(Math.abs);
  return lengths.indexOf(Math.max(...lengths));
}

/** Where the plane crosses its axis. */
export function coordinateOf({ axis, share }: Section, bounds: Bounds): number {
  const [start, length] = spanOf(bounds, axis);
  // Without the noise of the arithmetic, since it is shown in the URL.
  return Number((start + share * length).toPrecision(13));
}

export function planeOf(section: Section, bounds: Bounds): number[] {
  const sign = section.isFlipped ? 1 : -1;
  const normal = [0, 1, 2].map((axis) => (axis === section.axis ? sign : 0));
  return [...normal, 0 - sign * coordinateOf(section, bounds)];
}

/** The nearest to a plane that may lie at any angle. */
export function sectionOf(plane: number[], bounds: Bounds): Section {
  const axis = longestAxisOf(plane);
  const [start, length] = spanOf(bounds, axis);
  const share = length > 0 ? (-plane[3] / plane[axis] - start) / length : 0.5;
  return { axis, share: Math.min(Math.max(share, 0), 1), isFlipped: plane[axis] > 0 };
}

/** Through the middle, taking away the half that is towards the eye. */
export function sectionFacing(towardsEye: number[], axis = longestAxisOf(towardsEye)): Section {
  return { axis, share: 0.5, isFlipped: towardsEye[axis] < 0 };
}
