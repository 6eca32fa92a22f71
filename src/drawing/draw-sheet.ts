import { mat4d, vec3d } from 'wgpu-matrix';
import { badArgument, oneOf, trueOrFalse } from '../arguments.ts';
import { MILLIMETRES_IN, UNITS, type Unit } from '../io/units.ts';
import { allPositions } from '../mesh/geometry.ts';
import { checkOptions, otherRenderNames } from '../option-names.ts';
import { LINE_CLASSES } from '../render/options/drawing-options.ts';
import type { Rgba } from '../scene/color.ts';
import type { Scene } from '../scene/scene.ts';
import { emptyBounds, includePoint, isEmpty, rangeOver } from '../viewing/bounds.ts';
import { fitCamera } from '../viewing/fit-camera.ts';
import { row, type Vector3 } from '../viewing/matrix.ts';
import {
  Annotator,
  type Extremes,
  extremesOf,
  marginsFor,
  NARROW_MM,
  type Room,
  WIDE_MM,
} from './annotations.ts';
import { writeDxf } from './dxf-writer.ts';
import { type Figure, type Group, group, type Point } from './figure.ts';
import { type SheetOptions, VECTOR_NAMES, type VectorOptions } from './options.ts';
import { writePdf } from './pdf-writer.ts';
import { project } from './placement.ts';
import { type Block, keysOf, layOutSheet, SHEET_DEFAULTS } from './sheet-layout.ts';
import { ARRANGEMENTS, type SheetView, sheetViewsOf } from './sheet-views.ts';
import { writeSvg } from './svg-writer.ts';
import { frameOf } from './title-block.ts';
import { type Tracing, traceView } from './trace-view.ts';
import { checkArguments, type VectorView, vectorViewOf, visibleObjectsOf } from './view.ts';
import { type Page, viewGroups } from './view-figure.ts';

const OPTION_NAMES = [
  'paper',
  'arrangement',
  'views',
  'sections',
  'dimensions',
  'scale',
  'unit',
  'up',
  'format',
  'lettering',
  ...VECTOR_NAMES,
] as const;
/** @internal */
export const FORMATS = ['svg', 'pdf', 'dxf'] as const;

/** Makes lines of one and two pixels the narrow and the wide ones of ISO 128. */
const PIXEL_MM = NARROW_MM;
/** Keeps the outermost lines off the sides of their picture. */
const SPARE_MM = 2;
const BARE_MARGINS: Block['margins'] = [
  [SPARE_MM, SPARE_MM],
  [SPARE_MM, SPARE_MM],
];

/** A view, before it has a place. Its axes and lengths are the scene's. */
interface Outline {
  target: Vector3;
  /** To the right and up. */
  axes: Vector3[];
  extent: number[];
}

interface TracedView extends Outline {
  sheetView: SheetView;
  centre: Point;
  view: VectorView;
  tracing: Tracing;
  page: Page;
  extremes: Extremes | undefined;
}

/** By the vertices, since boxes would waste paper. */
function outlineIn(scene: Scene, { direction }: SheetView, up: SheetOptions['up']): Outline {
  const camera = fitCamera(scene.bounds, { aspect: 1, view: direction, up });
  // An oblique view shears in its projection.
  const { projection: p } = camera;
  const sheared = mat4d.multiply(
    mat4d.set(1, 0, 0, 0, 0, 1, 0, 0, p[8] / p[0], p[9] / p[5], 1, 0, p[12] / p[0], p[13] / p[5], 0, 1),
    camera.view,
  );
  const seen = emptyBounds();
  for (const { mesh, transform } of visibleObjectsOf(scene)) {
    const viewFromStored = mat4d.multiply(sheared, mat4d.translate([...transform], mesh.geometry.offset));
    const positions = allPositions(mesh.geometry.exact, mesh.geometry.linesAndPoints);
    for (let at = 0; at < positions.length; at += 3) {
      includePoint(seen, project(viewFromStored, [positions[at], positions[at + 1], positions[at + 2]]), 0);
    }
  }
  const axes = [0, 1].map((axis) => row(camera.view, axis).slice(0, 3) as Vector3);
  if (isEmpty(seen)) return { target: camera.target, axes, extent: [0, 0] };
  return {
    target: [...vec3d.transformMat4(vec3d.midpoint(seen.min, seen.max), mat4d.inverse(sheared))] as Vector3,
    axes,
    extent: [0, 1].map((axis) => seen.max[axis] - seen.min[axis]),
  };
}

/** The lines of ISO 128, under whatever the options say. Dashes are 12 widths long, and gaps 3. */
function lookOf(options: SheetOptions, { isPictorial, section }: SheetView, lineColor: Rgba): VectorOptions {
  const pens = LINE_CLASSES.map((kind) => {
    const [given = true, widthPixels] = [
      options.lines?.[kind],
      (kind === 'material' ? NARROW_MM : WIDE_MM) / PIXEL_MM,
    ];
    return [kind, given && { widthPixels, ...(given !== true && given) }];
  });
  const color = options.hidden === 'faint' ? undefined : lineColor;
  return {
    ...options,
    lines: Object.fromEntries(pens),
    hidden: options.hidden ?? (isPictorial || section ? 'none' : 'dashed'),
    hiddenLines: { color, dashPixels: 12, gapPixels: 3, ...options.hiddenLines },
    ...(section && {
      clipPlanes: [section.plane, ...(options.clipPlanes ?? [])],
      cap: options.cap || 'hatched',
    }),
  };
}

function unitOf(scene: Scene, { unit }: SheetOptions): Unit {
  const declared = scene.units;
  if (unit === undefined && declared.length > 1)
    throw badArgument(
      `the models are in different units (${declared.join(', ')}), so a sheet needs to be given its unit`,
    );
  return oneOf(unit ?? declared[0] ?? SHEET_DEFAULTS.unit, UNITS, 'unit');
}

/** To a hundredth of the unit, and finer where the scale shows it. Single precision has six digits. */
function lengthText(length: number, millimetresPerUnit: number): string {
  const decimals = Math.max(Math.ceil(Math.log10(millimetresPerUnit / 2)) + 2, 2);
  return Number(length.toPrecision(6)).toLocaleString('en', {
    maximumFractionDigits: Math.min(decimals, 20),
    useGrouping: false,
  });
}

/** A shaft seen from the side is as wide as its polygon. Another view may show the true circle. */
function overallSizesOf({ sheetView, axes, extremes }: TracedView, all: TracedView[]): number[] {
  const sizeOf = (of: Extremes | undefined, axis: number): number =>
    of ? (axis ? of.bottom[1] - of.top[1] : of.right[0] - of.left[0]) : 0;
  const alike = all.filter(
    (other) => !other.sheetView.isPictorial && other.sheetView.section === sheetView.section,
  );
  return axes.map((along, axis) =>
    Math.max(
      sizeOf(extremes, axis),
      ...alike.flatMap((other) =>
        other.axes.map((each, k) =>
          Math.abs(vec3d.dot(each, along)) > 1 - 1e-9 ? sizeOf(other.extremes, k) : 0,
        ),
      ),
    ),
  );
}

function annotationsOf(
  traced: TracedView,
  all: TracedView[],
  room: Room,
  millimetresPerUnit: number,
): Group[] {
  const { sheetView, extremes, view, tracing, page, target, axes, centre } = traced;
  if (!extremes) return [];
  const annotator = new Annotator(extremes, room, view.lineColor, (length) =>
    lengthText(length / millimetresPerUnit, millimetresPerUnit),
  );
  const cuttingLines = (room.hasCuttingLines ? sheetView.marks : []).map(({ letter, plane }) => {
    const sight: Point = [vec3d.dot(axes[0], plane), -vec3d.dot(axes[1], plane)];
    const offset = -millimetresPerUnit * (vec3d.dot(target, plane) + plane[3]);
    return annotator.cuttingLine(
      letter,
      [centre[0] + offset * sight[0], centre[1] + offset * sight[1]],
      sight,
    );
  });
  return [
    ...(room.hasDimensions
      ? [annotator.overallSizes(overallSizesOf(traced, all)), ...annotator.rounds(tracing.rounds, page)]
      : []),
    ...cuttingLines,
    annotator.caption(sheetView.caption, sheetView.section !== undefined),
  ];
}

function sheetOf(scene: Scene, options: SheetOptions): Figure {
  const { up, title, paper } = options;
  const arrangement = oneOf(
    options.arrangement ?? SHEET_DEFAULTS.arrangement,
    keysOf(ARRANGEMENTS),
    'arrangement',
  );
  const unit = unitOf(scene, options);
  const hasDimensions = trueOrFalse(options.dimensions ?? paper !== 'fit', 'dimensions');
  const sheetViews = sheetViewsOf(options, arrangement, paper !== 'fit');
  const isBare = paper === 'fit' && sheetViews.length === 1 && !hasDimensions;
  for (const { section } of isEmpty(scene.bounds) ? [] : sheetViews) {
    const [least, greatest] = section ? rangeOver(scene.bounds, section.plane) : [-1, 1];
    if (least >= 0 || greatest <= 0)
      throw badArgument(`the plane of section ${section?.letter} does not pass through the models`);
  }

  const outlines = sheetViews.map((sheetView) => outlineIn(scene, sheetView, up));
  const rooms = sheetViews.map(({ isPictorial, marks }) => ({
    hasDimensions: hasDimensions && !isPictorial,
    hasCuttingLines: marks.length > 0,
  }));
  const blocks = sheetViews.map(({ cell }, i) => ({
    cell,
    size: outlines[i].extent.map((extent) => extent * MILLIMETRES_IN[unit]),
    margins: isBare ? BARE_MARGINS : marginsFor(rooms[i]),
  }));
  const layout = layOutSheet(blocks, options);
  const millimetresPerUnit = layout.scale * MILLIMETRES_IN[unit];
  // This also checks the options as they were given.
  const { background, lineColor } = vectorViewOf(scene, {
    ...options,
    camera: fitCamera(scene.bounds, { aspect: 1 }),
    width: 1,
    height: 1,
  });

  const traced = sheetViews.map((sheetView, i): TracedView => {
    const [centre, { target, extent }] = [layout.centres[i], outlines[i]];
    const [width, height] = extent.map((side) => side * millimetresPerUnit + SPARE_MM);
    const camera = fitCamera(scene.bounds, {
      aspect: width / height,
      view: sheetView.direction,
      up,
      target,
      orthoHeight: height / millimetresPerUnit,
    });
    const view = vectorViewOf(scene, {
      ...lookOf(options, sheetView, lineColor),
      camera,
      width: width / PIXEL_MM,
      height: height / PIXEL_MM,
    });
    const page = { left: centre[0] - width / 2, top: centre[1] - height / 2, unitsPerPixel: PIXEL_MM };
    const conventions = { hasRounds: !sheetView.isPictorial, keepsHidden: options.hidden !== undefined };
    const tracing = traceView(visibleObjectsOf(scene), view, conventions);
    return { ...outlines[i], sheetView, centre, view, tracing, page, extremes: extremesOf(tracing, page) };
  });

  const groups = traced.flatMap((each, i) => {
    const { name } = each.sheetView;
    const lines = group({ name: `view ${name}` }, viewGroups(scene, each.view, each.tracing, each.page));
    return isBare
      ? [lines]
      : [lines, group({ name: `notes ${name}` }, annotationsOf(each, traced, rooms[i], millimetresPerUnit))];
  });
  if (paper !== 'fit') groups.push(frameOf(layout, { title: title ?? '', unit, arrangement }, lineColor));
  return {
    width: layout.width,
    height: layout.height,
    paper: { scale: layout.scale, unit },
    background,
    title,
    groups,
  };
}

/**
 * Aligned views and sections to one scale, with their dimensions and a title block, as an SVG whose units are
 * millimetres, a PDF or a DXF. A pixel in the options is a quarter of a millimetre.
 *
 * @example
 * const svg = drawSheet(scene, { paper: 'A4', arrangement: 'first-angle', title: 'Bracket' });
 * const pdf = drawSheet(scene, { sections: [[0, 0, -1, 0]], format: 'pdf' });
 */
export function drawSheet(scene: Scene, options: SheetOptions & { format: 'pdf' }): Uint8Array<ArrayBuffer>;
export function drawSheet(scene: Scene, options?: SheetOptions): string;
export function drawSheet(scene: Scene, options: SheetOptions = {}): string | Uint8Array<ArrayBuffer> {
  checkOptions(options, OPTION_NAMES, 'drawSheet', [...otherRenderNames(OPTION_NAMES), 'lettering']);
  checkArguments(scene, options);
  const format = oneOf(options.format ?? 'svg', FORMATS, 'format');
  // A program may share its options with `render`, whose `views` are cameras.
  const figure = sheetOf(
    scene,
    typeof options.views?.[0] === 'object' ? { ...options, views: undefined } : options,
  );
  return format === 'pdf'
    ? writePdf(figure, options.lettering)
    : (format === 'dxf' ? writeDxf : writeSvg)(figure);
}
