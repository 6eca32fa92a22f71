import { vec4d } from 'wgpu-matrix';
import { valueAt } from '../clipping/vertices.ts';
import type { ObjectState, Scene } from '../scene/scene.ts';
import type { ObjectNode } from '../scene/scene-node.ts';
import { surfaceAt } from '../scene/surface-at.ts';
import type { ClipSpace } from '../viewing/clip-space.ts';
import { unit, type Vector3 } from '../viewing/matrix.ts';
import { ndcFromPixel } from '../viewing/sample-grid.ts';
import type { Picture } from './composite.ts';
import type { LayerSettings } from './options/layer-settings.ts';
import type { Passes } from './passes.ts';
import { readSurface } from './read.ts';

/** What is seen at a pixel's centre. */
export interface PickResult {
  /** Missing if it has left the scene since the frame. */
  object: ObjectNode | undefined;
  /** As in `readIds`. */
  objectId: number;
  /** The triangle's number in the source of the object's mesh, or -1 on a cap. */
  triangle: number;
  /** The weights of the triangle's corners, in the source's order. Zeros on a cap. */
  barycentrics: Vector3;
  /** In the world. */
  point: Vector3;
  /** In the world, of unit length, on the triangle's front. */
  normal: Vector3;
  /** As in `readDepth`. */
  depth: number;
}

/** From the point of the pixel's line of sight that lies at this distance along the view axis. */
export function rayAt(
  space: ClipSpace,
  [x, y]: [number, number],
  distance: number,
): { origin: Vector3; direction: Vector3 } {
  const [viewBase, viewStep] = [
    [x, y, 0, 1],
    [0, 0, 1, 0],
  ].map((clip) => vec4d.transformMat4(clip, space.viewFromClip));
  const d = -(viewBase[2] + distance * viewBase[3]) / (viewStep[2] + distance * viewStep[3]);
  const point = vec4d.transformMat4([x, y, d, 1], space.relativeFromClip);
  const step = space.relativeFromClip.subarray(8, 12);
  const axes = [0, 1, 2];
  return {
    origin: axes.map((axis) => space.origin[axis] + point[axis] / point[3]) as Vector3,
    direction: unit(axes.map((axis) => step[axis] * point[3] - point[axis] * step[3])),
  };
}

export function capAt(
  point: Vector3,
  { clipPlanes, cutaway }: LayerSettings,
): Pick<PickResult, 'barycentrics' | 'point' | 'normal'> {
  const [plane] = [...clipPlanes, ...cutaway].sort(
    (a, b) => Math.abs(valueAt(a, point)) - Math.abs(valueAt(b, point)),
  );
  const normal = plane.slice(0, 3).map((value) => 0 - value) as Vector3;
  const height = valueAt(plane, point);
  return {
    barycentrics: [0, 0, 0],
    point: point.map((value, axis) => value + height * normal[axis]) as Vector3,
    normal,
  };
}

/** The objects must stay as they were for the picture until this resolves. */
export async function pick(
  passes: Passes,
  picture: Picture,
  scene: Scene,
  x: number,
  y: number,
): Promise<PickResult | undefined> {
  const surface = await readSurface(passes, picture, x, y);
  if (!surface) return undefined;
  const { objectId, triangle, depth } = surface;
  const { view, settings } = surface.layer.layer;
  const ray = rayAt(
    settings.clipSpace,
    ndcFromPixel(view.grid, x - view.corner[0], y - view.corner[1]),
    depth,
  );
  const state = passes.resources.residency.stateOf(objectId) as ObjectState;
  const place = !surface.drawn ? capAt(ray.origin, settings) : surfaceAt(state, triangle, ray, surface.drawn);
  return { object: scene.object(objectId), objectId, triangle, depth, ...place };
}
