// Pictures that take several cameras. Each function gives entries for the renderer's `views`.

import { mat4d } from 'wgpu-matrix';
import { badArgument, finiteArray, oneOf, positive, within } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import type { BuiltCamera, Camera } from './camera.ts';
import { canonicalCamera } from './canonical-camera.ts';
import { RADIANS_PER_DEGREE } from './matrix.ts';
import { type PerspectivePlanes, shearAbout, throughWindow } from './projections.ts';
import { type Area, checkArea, countFrom, type Rectangle, splitViewport } from './viewport.ts';

const STEREO_LAYOUTS = ['side-by-side', 'cross-eyed', 'anaglyph'] as const;
/** Narrow enough that the stretch towards a strip's edges, 4 %, does not show. */
const DEFAULT_STRIP_DEGREES = 22.5;

export interface PlacedView {
  camera: BuiltCamera;
  viewport: Rectangle;
  colorMask?: [boolean, boolean, boolean];
}

export interface StereoOptions {
  /** In the units of the model. */
  eyeSeparation: number;
  /** From the eyes to the plane that both see alike, and that seems to lie in the screen. */
  convergenceDistance: number;
  /** `anaglyph` gives the left eye red, and the right one green and blue. Default: `side-by-side`. */
  layout?: (typeof STEREO_LAYOUTS)[number];
  /** For both pictures together. Beside each other they get half each, and `camera` needs that half's aspect. */
  viewport: Area;
}

/**
 * The left eye's view and the right eye's, either side of `camera`. Their axes stay parallel and their frusta
 * are off-axis, so that a point has the same height in both.
 *
 * @example
 * const views = stereoViews(camera, { eyeSeparation: 0.064, convergenceDistance: 2, viewport: renderer });
 * renderer.render(scene, { views });
 */
export function stereoViews(camera: Camera, options: StereoOptions): [left: PlacedView, right: PlacedView] {
  checkOptions(options, ['eyeSeparation', 'convergenceDistance', 'layout', 'viewport'], 'stereoViews');
  const { view, projection, frontFace } = canonicalCamera(camera);
  const separation = within(options.eyeSeparation, 0, Infinity, 'eyeSeparation');
  const convergence = positive(options.convergenceDistance, 'convergenceDistance');
  const layout = oneOf(options.layout ?? 'side-by-side', STEREO_LAYOUTS, 'layout');
  const whole = checkArea(options.viewport, 'viewport');
  const halves = splitViewport(whole, { columns: 2 });
  if (layout === 'cross-eyed') halves.reverse();

  const viewOf = (isLeft: boolean): PlacedView => {
    const offset = (isLeft ? -separation : separation) / 2;
    const eye = {
      view: mat4d.multiply(mat4d.translation([-offset, 0, 0]), view),
      projection: mat4d.multiply(projection, shearAbout(0, [offset / convergence, 0])),
      frontFace,
    };
    if (layout === 'anaglyph') return { camera: eye, viewport: whole, colorMask: [isLeft, !isLeft, !isLeft] };
    return { camera: eye, viewport: halves[isLeft ? 0 : 1] };
  };
  return [viewOf(true), viewOf(false)];
}

export interface PanoramaOptions extends PerspectivePlanes {
  /** Right-handed. It looks at the middle of the panorama, which runs round its up axis. */
  view: ArrayLike<number>;
  /** Up to 360. The height of the view follows from the viewport's aspect ratio. */
  fovXDegrees: number;
  viewport: Area;
  /** Of flat strips: more come nearer to a cylinder. Default: one for each 22.5 degrees. */
  stripCount?: number;
}

/**
 * Views from one eye, side by side, that join without a seam into a wide picture.
 *
 * @example
 * renderer.render(scene, { views: panoramaViews({ view, fovXDegrees: 360, viewport: renderer, near: 0.1 }) });
 */
export function panoramaViews(options: PanoramaOptions): PlacedView[] {
  checkOptions(options, ['view', 'fovXDegrees', 'viewport', 'stripCount', 'near', 'far'], 'panoramaViews');
  const view = finiteArray(options.view, 16, 'view');
  const degrees = within(positive(options.fovXDegrees, 'fovXDegrees'), 0, 360, 'fovXDegrees');
  const count = countFrom(options.stripCount ?? Math.ceil(degrees / DEFAULT_STRIP_DEGREES), 'stripCount');
  if (degrees / count >= 180)
    throw badArgument(`stripCount (${count}) must leave each strip less than 180 degrees`);

  const stripRadians = (degrees / count) * RADIANS_PER_DEGREE;
  return splitViewport(checkArea(options.viewport, 'viewport'), { columns: count }).map((viewport, strip) => {
    const right = Math.tan(stripRadians / 2);
    const top = (right * viewport.height) / viewport.width;
    const camera = {
      view: mat4d.multiply(mat4d.rotationY((strip - (count - 1) / 2) * stripRadians), view),
      projection: throughWindow({ left: -right, right, bottom: -top, top }, 1, options),
    };
    return { camera, viewport };
  });
}
