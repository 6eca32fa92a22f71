import { checkOptions, otherRenderNames } from '../option-names.ts';
import type { Scene } from '../scene/scene.ts';
import type { Figure } from './figure.ts';
import { type SvgOptions, VECTOR_NAMES } from './options.ts';
import { writeSvg } from './svg-writer.ts';
import { traceView } from './trace-view.ts';
import { checkArguments, vectorViewOf, visibleObjectsOf } from './view.ts';
import { viewGroups } from './view-figure.ts';

const OPTION_NAMES = ['camera', 'width', 'height', ...VECTOR_NAMES] as const;

/** @internal */
export function pictureOf(scene: Scene, options: SvgOptions): Figure {
  checkOptions(options, OPTION_NAMES, 'drawSvg', otherRenderNames(OPTION_NAMES));
  checkArguments(scene, options);
  const view = vectorViewOf(scene, options);
  const { width, height, background } = view;
  const groups = viewGroups(scene, view, traceView(visibleObjectsOf(scene), view), {
    left: 0,
    top: 0,
    unitsPerPixel: 1,
  });
  return { width, height, background, title: options.title, groups };
}

/**
 * A hidden-line drawing of the scene, as the text of an SVG that lies over the picture that `render` makes
 * with the same camera and size. It needs no GPU and no DOM.
 *
 * @example
 * const svg = drawSvg(scene, { camera, width: 1280, height: 720, clipPlanes: [[0, 0, -1, 0]], cap: 'hatched' });
 */
export function drawSvg(scene: Scene, options: SvgOptions): string {
  return writeSvg(pictureOf(scene, options));
}
