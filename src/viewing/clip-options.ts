// Which triangles a line of sight can meet. Pictures, vector drawings and raycasts share these options.

import { badArgument, describe } from '../arguments.ts';
import { choice, type Given, option, parseNumbers, type Row } from '../option-table.ts';
import { WINDINGS } from './conventions.ts';
import { planeFrom, type Vector4 } from './matrix.ts';

const CULL_MODES = ['none', 'back', 'front', 'both'] as const;
/** As many as the shaders have room for. */
export const MAX_CLIP_PLANES = 8;

export type CullMode = (typeof CULL_MODES)[number];
/** [a, b, c, d] in the world, for ax + by + cz + d. */
export type Plane = ArrayLike<number>;

export function parsePlane(text: string): number[] {
  return parseNumbers(text, 4, 'four numbers, such as 1,0,0,-0.5');
}

function checkedPlanes(given: readonly Plane[], name: string): Vector4[] {
  if (!Array.isArray(given)) throw badArgument(`${name} must be a list of planes, not ${describe(given)}`);
  if (given.length <= MAX_CLIP_PLANES) return given.map((plane, i) => planeFrom(plane, `${name}[${i}]`));
  throw badArgument(`${name} has ${given.length} planes, but the limit is ${MAX_CLIP_PLANES}`);
}

function planes(usage: string, help: string): Row<readonly Plane[], Vector4[]> {
  return option(checkedPlanes, (text) => text.split(';').map(parsePlane)).flag(usage, help, {
    separator: ';',
  });
}

export const CLIP_OPTIONS = {
  /**
   * Which side of triangles is not drawn. Default: the back of those whose material is not double-sided.
   * The `wire` style draws the edges of both.
   */
  cull: choice(CULL_MODES).flag(
    '--cull <side>',
    'the side of triangles to leave out (default: as materials say)',
  ),
  /** The winding on screen of a triangle's front. */
  frontFace: choice(WINDINGS).default('counter-clockwise'),
  /** Up to eight. What has ax + by + cz + d >= 0 for all of them is kept. */
  clipPlanes: planes('--clip <a,b,c,d>', 'keep ax + by + cz + d >= 0; up to eight times'),
  /** Up to eight. Only the corner that has ax + by + cz + d < 0 for all of them is removed. */
  cutaway: planes('--cutaway <a,b,c,d>', 'remove the corner where ax + by + cz + d < 0 for all'),
};

export interface ClipOptions extends Given<typeof CLIP_OPTIONS> {}
