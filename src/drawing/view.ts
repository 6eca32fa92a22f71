import { badArgument, describe, stringFrom, within } from '../arguments.ts';
import { lacksExact } from '../mesh/geometry.ts';
import { type LayerSettings, layerSettings } from '../render/options/layer-settings.ts';
import { parseColor } from '../scene/color.ts';
import type { ObjectState } from '../scene/object-slots.ts';
import { Scene } from '../scene/scene.ts';
import { type SvgOptions, VECTOR_NAMES, type VectorOptions } from './options.ts';

/** Up to here, a point's cell on the page has an exact number. */
const MAX_SIDE_PIXELS = 100_000;

/**
 * One picture to draw. Its screen space is (x, y, z): pixels from the top left, and the `ClipSpace`'s d / w,
 * which grows with distance. Lines stay straight in it, and planes flat.
 */
export interface VectorView
  extends Pick<
    LayerSettings,
    | 'clipSpace'
    | 'drawing'
    | 'cull'
    | 'singleSidedCull'
    | 'clipPlanes'
    | 'cutaway'
    | 'background'
    | 'lineColor'
  > {
  width: number;
  height: number;
}

export function checkArguments(scene: Scene, { title = '' }: VectorOptions): void {
  if (!(scene instanceof Scene)) throw badArgument(`scene must be a Scene, not ${describe(scene)}`);
  stringFrom(title, 'title');
}

export function vectorViewOf(scene: Scene, options: SvgOptions): VectorView {
  const { camera, background = 'transparent' } = options;
  const context = { scene, camera, background: parseColor(background, 'background'), samplesPerSide: 1 };
  const shared = Object.fromEntries(VECTOR_NAMES.map((name) => [name, options[name]]));
  return {
    ...layerSettings(context, { ...shared, style: 'drawing' }),
    width: within(options.width, 1, MAX_SIDE_PIXELS, 'width'),
    height: within(options.height, 1, MAX_SIDE_PIXELS, 'height'),
  };
}

export function visibleObjectsOf(scene: Scene): ObjectState[] {
  const objects = [...scene.changesSince(undefined).slots.values()].filter((object) => object !== undefined);
  if (objects.some(({ mesh }) => lacksExact(mesh.geometry)))
    throw badArgument('a vector drawing needs all of a baked model: await loadExact(model) first');
  return objects;
}
