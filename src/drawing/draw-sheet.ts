import { mat4d, vec3d } from 'wgpu-matrix';
import { allPositions } from '../mesh/geometry.ts';
import { checkOptions, otherRenderNames } from '../option-names.ts';
import type { Scene } from '../scene/scene.ts';
import { emptyBounds, includePoint, isEmpty } from '../viewing/bounds.ts';
import { fitCamera } from '../viewing/fit-camera.ts';
import type { StandardView } from '../viewing/standard-views.ts';
import { documentOf, element } from './markup.ts';
import { type SheetOptions, VECTOR_NAMES } from './options.ts';
import { project } from './placement.ts';
import { layOutSheet, MILLIMETRES_IN } from './sheet-layout.ts';
import { titleBlockOf } from './title-block.ts';
import { checkArguments, vectorViewOf, visibleObjectsOf } from './view.ts';
import { viewMarkup } from './view-markup.ts';

const OPTION_NAMES = ['paper', 'arrangement', 'scale', 'unit', 'up', ...VECTOR_NAMES] as const;

/** Makes lines of one and two pixels the 0.25 and 0.5 mm of ISO 128. */
const PIXEL_MM = 0.25;
/** Keeps the outermost lines off the sides of their picture. */
const SPARE_MM = 2;

/** The point at the middle of the scene in a view, and its width and height there. Boxes would waste paper. */
function outlineIn(
  scene: Scene,
  view: StandardView,
  up: SheetOptions['up'],
): { target: ArrayLike<number>; extent: number[] } {
  const camera = fitCamera(scene.bounds, { aspect: 1, view, up });
  const seen = emptyBounds();
  for (const { mesh, transform } of visibleObjectsOf(scene)) {
    const viewFromStored = mat4d.multiply(camera.view, mat4d.translate([...transform], mesh.geometry.offset));
    const positions = allPositions(mesh.geometry.exact, mesh.geometry.linesAndPoints);
    for (let at = 0; at < positions.length; at += 3) {
      includePoint(seen, project(viewFromStored, [positions[at], positions[at + 1], positions[at + 2]]), 0);
    }
  }
  if (isEmpty(seen)) return { target: camera.target, extent: [0, 0] };
  return {
    target: vec3d.transformMat4(vec3d.midpoint(seen.min, seen.max), mat4d.inverse(camera.view)),
    extent: [0, 1].map((axis) => seen.max[axis] - seen.min[axis]),
  };
}

/**
 * Front, top, side and isometric views, aligned and to one scale, with a title block, as the text of an SVG
 * whose units are millimetres. A pixel in the options is a quarter of a millimetre.
 *
 * @example
 * const svg = drawSheet(scene, { paper: 'A4', arrangement: 'first-angle', title: 'Bracket' });
 */
export function drawSheet(scene: Scene, options: SheetOptions = {}): string {
  checkOptions(options, OPTION_NAMES, 'drawSheet', otherRenderNames(OPTION_NAMES));
  checkArguments(scene, options);
  const { up } = options;
  const targets = new Map<StandardView, ArrayLike<number>>();
  const layout = layOutSheet(options, (name) => {
    const { target, extent } = outlineIn(scene, name, up);
    targets.set(name, target);
    return extent;
  });

  const pictures = layout.views.map(({ name, centre, size }) => {
    const [width, height] = size.map((side) => side + SPARE_MM);
    const orthoHeight = height / (layout.scale * MILLIMETRES_IN[layout.unit]);
    const camera = fitCamera(scene.bounds, {
      aspect: width / height,
      view: name,
      up,
      target: targets.get(name),
      orthoHeight,
    });
    return {
      name,
      view: vectorViewOf(scene, { ...options, camera, width: width / PIXEL_MM, height: height / PIXEL_MM }),
      page: { left: centre[0] - width / 2, top: centre[1] - height / 2, unitsPerPixel: PIXEL_MM },
    };
  });
  const { background, lineColor } = pictures[0].view;
  return documentOf({ ...layout, unit: 'mm', background, title: options.title }, [
    ...pictures.map(({ name, view, page }) =>
      element('g', { class: `view ${name}` }, viewMarkup(scene, view, page)),
    ),
    titleBlockOf(layout, options.title ?? '', lineColor),
  ]);
}
