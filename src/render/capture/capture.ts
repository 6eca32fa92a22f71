import { badArgument, oneOf } from '../../arguments.ts';
import { listOf } from '../../option-table.ts';
import type { Scene } from '../../scene/scene.ts';
import { SceneNode } from '../../scene/scene-node.ts';
import { checkedDistortion } from '../../viewing/distortion.ts';
import { isStudio } from '../options/studio-options.ts';
import type { PictureOptions, View } from '../options/view-options.ts';
import type { Renderer } from '../renderer.ts';
import { type Annotation, annotationsOf } from './annotations.ts';
import { captureTile } from './capture-tile.ts';
import { MAP_NAMES, type MapName, type PictureRegion, type PixelMaps, regionOf } from './region.ts';
import { tilesOf } from './tiles.ts';

/** All that `capture` can give. */
export interface Capture extends PixelMaps {
  annotations: Annotation[];
}

/** The rest are the options of `render`, for one view that fills the picture. */
export interface CaptureOptions<Output extends keyof Capture = keyof Capture>
  extends Omit<View, 'viewport' | 'scissor' | 'within' | 'overlay'>,
    PictureOptions {
  outputs: readonly Output[];
  /** OpenCV's k1, k2, p1, p2, then perhaps k3, then perhaps k4, k5, k6. The camera must be a perspective one. */
  distortion?: ArrayLike<number>;
  /** What the mask and the annotations count, each with its descendants. Default: every object, by its `id` plus 1. */
  objects?: readonly SceneNode[];
}

const OUTPUTS = listOf((output: keyof Capture, name) =>
  oneOf<keyof Capture>(output, [...MAP_NAMES, 'annotations'], name),
);
const OBJECTS = listOf((node: SceneNode, name) => {
  if (node instanceof SceneNode) return node;
  throw badArgument(`${name} must be a node of the scene`);
});

/**
 * Takes a picture of the renderer's size, as a calibrated camera would, with its ground truth. It may take several frames,
 * so the renderer should have no canvas, and the scene must stay as it is meanwhile.
 *
 * @example
 * const { depth, mask } = await capture(renderer, scene, { camera, distortion: [-0.2, 0.05, 0, 0], outputs: ['depth', 'mask'] });
 */
export async function capture<Output extends keyof Capture>(
  renderer: Renderer,
  scene: Scene,
  given: CaptureOptions<Output>,
): Promise<Pick<Capture, Output>> {
  if (!renderer?.readNormals || !given) throw badArgument('capture takes a renderer, a scene and options');
  const { outputs: wanted, distortion, objects, ...options } = given;
  for (const name of ['views', 'viewport', 'scissor', 'within', 'overlay'])
    if (Object(options)[name]) throw badArgument(`capture takes one whole picture, and no ${name}`);
  const outputs = OUTPUTS.check(wanted, 'outputs');
  const size = { width: renderer.width, height: renderer.height };
  const order = {
    size,
    options,
    distortion: checkedDistortion(distortion, 'distortion'),
    maps: [...new Set(outputs.map((output): MapName => (output === 'annotations' ? 'mask' : output)))],
    measuresUnhidden: outputs.includes('annotations'),
  };
  const subject = { scene, objects: objects && OBJECTS.check(objects, 'objects') };
  const regions: PictureRegion[] = [];
  for (const tile of tilesOf(size, options.samples ?? 1, undefined, isStudio(options)).flat())
    regions.push(await captureTile(renderer, subject, order, tile));
  const region = regionOf({ x: 0, y: 0, ...size }, regions);
  const annotations =
    region.mask && region.unhiddenAreas && annotationsOf(region.mask, size, region.unhiddenAreas);
  return Object.fromEntries(outputs.map((output) => [output, { ...region, annotations }[output]])) as Pick<
    Capture,
    Output
  >;
}
