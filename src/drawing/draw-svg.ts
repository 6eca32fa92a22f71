import { checkOptions, otherRenderNames } from '../option-names.ts';
import type { Scene } from '../scene/scene.ts';
import { documentOf } from './markup.ts';
import { type SvgOptions, VECTOR_NAMES } from './options.ts';
import { checkArguments, vectorViewOf } from './view.ts';
import { viewMarkup } from './view-markup.ts';

const OPTION_NAMES = ['camera', 'width', 'height', ...VECTOR_NAMES] as const;

/**
 * A hidden-line drawing of the scene, as the text of an SVG that lies over the picture that `render` makes
 * with the same camera and size. It needs no GPU and no DOM.
 *
 * @example
 * const svg = drawSvg(scene, { camera, width: 1280, height: 720, clipPlanes: [[0, 0, -1, 0]], cap: 'hatched' });
 */
export function drawSvg(scene: Scene, options: SvgOptions): string {
  checkOptions(options, OPTION_NAMES, 'drawSvg', otherRenderNames(OPTION_NAMES));
  checkArguments(scene, options);
  const view = vectorViewOf(scene, options);
  const body = viewMarkup(scene, view, { left: 0, top: 0, unitsPerPixel: 1 });
  return documentOf({ ...view, unit: '', title: options.title }, body);
}
