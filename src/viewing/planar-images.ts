// What a plane makes of a scene: its reflection, and its shadow.

import { mat4d, vec4d } from 'wgpu-matrix';
import { badArgument } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import type { BuiltCamera, Camera } from './camera.ts';
import { canonicalCamera, VOLUME_CORNERS } from './canonical-camera.ts';
import {
  directionFrom,
  divided,
  matrixFromRows,
  mixed,
  planeFrom,
  pointFrom,
  row,
  rowTimes,
  scaled,
  times,
  type Vector4,
} from './matrix.ts';

/** The reflection begins this share of the camera's distance before the glass, so as not to show the glass itself. */
const GLASS_GAP_SHARE = 1e-4;

/** `I - factor * centre * plane`: moves each point along its line to `centre`, by its value on the plane. */
function homology(plane: Vector4, centre: Vector4, factor: number): Float64Array {
  const identity = mat4d.identity();
  return matrixFromRows(centre.map((value, i) => mixed(row(identity, i), 1, plane, -factor * value)));
}

/**
 * Makes a plane of view space the near plane, and tilts the far plane as little as keeps the whole view volume
 * (after Lengyel, "Oblique View Frustum Depth Projection and Clipping", 2005). Undefined if the eye is on the
 * kept side, or the view volume does not reach that side.
 */
function withNearPlane(projection: Float64Array, plane: Vector4): Float64Array | undefined {
  const [x, y, z, w] = rowTimes(plane, mat4d.inverse(projection));
  const atFarthestCorner = Math.abs(x) + Math.abs(y) + z + w;
  if (!(z > 1e-12 * Math.hypot(x, y, w) && atFarthestCorner > 0)) return undefined;
  return matrixFromRows([
    row(projection, 0),
    row(projection, 1),
    scaled(plane, 1 / atFarthestCorner),
    row(projection, 3),
  ]);
}

export interface MirrorOptions<Glass> {
  /** [a, b, c, d] in the world. The side where ax + by + cz + d > 0 reflects. */
  plane: ArrayLike<number>;
  /** The object that is the mirror. The reflection keeps to the pixels that show it. */
  within: Glass;
}

/**
 * The view in a flat mirror, to follow the view of `camera` itself; or none, if the camera cannot see the
 * plane's reflecting side. Its near plane is the mirror, so that nothing behind the glass shows.
 *
 * @example
 * const reflection = mirrorViews(camera, { plane: [0, 0, 1, 2], within: scene.add(mesh) });
 * renderer.render(scene, { views: [{ camera }, ...reflection] });
 */
export function mirrorViews<Glass>(
  camera: Camera,
  options: MirrorOptions<Glass>,
): { camera: BuiltCamera; within: Glass }[] {
  checkOptions(options, ['plane', 'within'], 'mirrorViews');
  const direct = canonicalCamera(camera);
  const plane = planeFrom(options.plane, 'plane');
  const view = mat4d.multiply(direct.view, homology(plane, [plane[0], plane[1], plane[2], 0], 2));
  const inView = rowTimes(plane, mat4d.inverse(view));

  const viewFromClip = mat4d.inverse(direct.projection);
  const nearCorners = VOLUME_CORNERS.slice(0, 4).map((ndc) => divided(times(viewFromClip, ndc)));
  const reach = Math.max(
    ...[[0, 0, 0], ...nearCorners].map((point) => Math.abs(vec4d.dot(inView, [...point, 1]))),
  );
  // An eye on the reflecting side stays before the near plane, since that only moves away from it.
  const projection = withNearPlane(
    direct.projection,
    mixed(inView, 1, [0, 0, 0, 1], -GLASS_GAP_SHARE * reach),
  );
  if (!projection) return [];
  const frontFace = direct.frontFace === 'clockwise' ? 'counter-clockwise' : 'clockwise';
  return [{ camera: { view, projection, frontFace }, within: options.within }];
}

/** A point that shines all round, or the direction in which a far light's rays travel. */
export type ShadowLight = { position: ArrayLike<number> } | { direction: ArrayLike<number> };

/**
 * The transform that flattens the world into its shadow on the plane [a, b, c, d]. What is farther from the
 * plane than a point light gets w < 0, and is not drawn.
 *
 * @example
 * const transform = planarShadow([0, 1, 0, -0.001], { position: [2, 5, 1] });
 * scene.addGroup({ transform, color: 'black' }).add(mesh);
 */
export function planarShadow(plane: ArrayLike<number>, light: ShadowLight): Float64Array {
  const ground = planeFrom(plane, 'plane');
  const isPoint = 'position' in Object(light);
  const { position, direction } = Object(light) as Record<'position' | 'direction', ArrayLike<number>>;
  const centre: Vector4 = isPoint
    ? [...pointFrom(position, 'light.position'), 1]
    : [...directionFrom(direction, 'light.direction'), 0];
  const height = vec4d.dot(ground, centre);
  if (Math.abs(height) <= 1e-12 * Math.hypot(centre[0], centre[1], centre[2])) {
    throw badArgument(isPoint ? 'light.position lies in the plane' : 'light.direction runs along the plane');
  }
  return homology(ground, centre, 1 / height);
}
