import { badArgument, within } from '../../arguments.ts';
import { checkOptions, RENDER_NAMES } from '../../option-names.ts';
import { checked } from '../../option-table.ts';
import { parseColor, type Rgba } from '../../scene/color.ts';
import { Scene } from '../../scene/scene.ts';
import { SceneNode } from '../../scene/scene-node.ts';
import { withDepthTurned } from '../../viewing/clip-space.ts';
import type { SampleGrid } from '../../viewing/sample-grid.ts';
import type { Rectangle, Viewport } from '../../viewing/viewport.ts';
import { MAX_PICTURE_SIDE } from '../limits.ts';
import { type LayerSettings, layerSettings, type ViewContext } from './layer-settings.ts';
import { type StudioSettings, studioSettings } from './studio-options.ts';
import {
  type CompareFunction,
  LAYER_OPTIONS,
  type Layer,
  PICTURE_OPTIONS,
  type PictureOptions,
  RENDER_DEFAULTS,
  type RenderOptions,
  VIEW_NAMES,
  VIEW_OPTIONS,
  type View,
} from './view-options.ts';

export interface DepthState {
  clearDepth: number | undefined;
  /** A depth from 0 to 1 becomes `offset + scale * depth`: the layer's range and bias, and the viewport's range. */
  scale: number;
  offset: number;
  slopeScale: number;
  compare: CompareFunction;
  farthestWins: boolean;
  writesDepth: boolean;
  writesColor: boolean;
}

export interface LayerState {
  settings: LayerSettings;
  depth: DepthState;
}

export interface ViewSettings {
  /** The top left pixel that is drawn; `grid` has the size. */
  corner: [number, number];
  grid: SampleGrid;
  background: Rgba;
  colorMask: readonly boolean[];
  withinId: number | undefined;
  isOverlay: boolean;
  /** Those that were given, and what all others have. */
  layers: (LayerState | undefined)[];
  otherLayers: LayerState;
}

/** `RenderOptions`, checked and copied, with every default filled in. */
export interface PictureSettings {
  /** With 2, this is a picture of twice the canvas's size. */
  samplesPerSide: number;
  /** Set if any layer has the studio look. */
  passes: number | undefined;
  /** Set if its samples are not those at the pixels' centres: the same with just those, in the plain look. */
  atCentres?: PictureSettings;
  width: number;
  height: number;
  background: Rgba;
  /** Without those that have no pixel. */
  views: ViewSettings[];
}

/** Spreading would let an explicit `undefined` hide what is inherited. */
function merged<Options extends object>(inherited: object, own: Options): Options {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return { ...inherited, ...Object.fromEntries(given) } as Options;
}

function depthState(layer: Layer, viewport: Viewport | undefined): DepthState {
  const {
    depthRange: [near, far],
    depthBias,
    depthBiasSlopeScale,
    ...given
  } = checked(LAYER_OPTIONS, layer);
  const [min, max] = [viewport?.minDepth ?? 0, viewport?.maxDepth ?? 1];
  return {
    ...given,
    scale: (max - min) * (far - near),
    offset: min + (max - min) * near + depthBias,
    slopeScale: depthBiasSlopeScale,
    farthestWins: given.compare === 'greater' || given.compare === 'greater-equal',
  };
}

function layerState(context: ViewContext, view: View, layer: Layer): LayerState {
  const settings = layerSettings(context, merged(view, layer));
  const depth = depthState(layer, view.viewport);
  if (depth.farthestWins) {
    settings.clipSpace = withDepthTurned(settings.clipSpace);
    settings.cullingClipSpace &&= withDepthTurned(settings.cullingClipSpace);
  }
  // The bias takes a triangle out of its cluster's bounds.
  if (depth.slopeScale !== 0) settings.cullingTests.occlusion = false;
  return { settings, depth };
}

function idOf(object: SceneNode, scene: Scene): number {
  if (!(object instanceof SceneNode) || object.id === undefined || scene.object(object.id) !== object) {
    throw badArgument('within must be an object of the scene that has a mesh');
  }
  return object.id;
}

function scaledBy(scale: number, { x, y, width, height }: Rectangle): Rectangle {
  return { x: scale * x, y: scale * y, width: scale * width, height: scale * height };
}

function viewSettings(
  scene: Scene,
  view: View,
  canvas: Rectangle,
  samplesPerSide: number,
  studio: StudioSettings | undefined,
): ViewSettings {
  const given = checked(VIEW_OPTIONS, view);
  const { background, colorMask = [true, true, true], layers = [] } = given;
  for (const side of ['width', 'height'] as const) {
    if (given.viewport)
      within(given.viewport[side], 0, MAX_PICTURE_SIDE / samplesPerSide, `viewport.${side}`);
  }
  const [viewport, scissor] = [given.viewport, given.scissor].map((area) =>
    area ? scaledBy(samplesPerSide, area) : canvas,
  );
  const bounds = [canvas, viewport, scissor];
  const firstPixel = (edge: number): number => Math.ceil(edge - 0.5) + 0;
  const x = firstPixel(Math.max(...bounds.map((box) => box.x)));
  const y = firstPixel(Math.max(...bounds.map((box) => box.y)));
  const context = { scene, camera: view.camera, background, samplesPerSide, studio };
  return {
    corner: [x, y],
    grid: {
      width: firstPixel(Math.min(...bounds.map((box) => box.x + box.width))) - x,
      height: firstPixel(Math.min(...bounds.map((box) => box.y + box.height))) - y,
      pictureWidth: viewport.width,
      pictureHeight: viewport.height,
      firstSample: [x + 0.5 - viewport.x, y + 0.5 - viewport.y],
    },
    background,
    colorMask,
    withinId: given.within && idOf(given.within, scene),
    isOverlay: given.overlay ?? false,
    layers: layers.map((layer) => layer && layerState(context, view, layer)),
    otherLayers: layerState(context, view, {}),
  };
}

export function pictureSettings(
  scene: Scene,
  options: RenderOptions,
  width: number,
  height: number,
  defaultPasses?: number,
): PictureSettings {
  if (!(scene instanceof Scene)) throw badArgument('render takes a Scene as its first argument');
  if (options) checkOptions(options, RENDER_NAMES, 'render');
  const { views = [{} as View], ...shared } = (options ?? {}) as PictureOptions &
    Partial<View> & { views?: readonly View[] };
  const { samples } = checked(PICTURE_OPTIONS, shared);
  if (!Array.isArray(views) || views.length === 0)
    throw badArgument('views must be a list of at least one view');
  for (const [i, view] of (views as readonly View[]).entries()) checkOptions(view, VIEW_NAMES, `views[${i}]`);
  const sampled = (samplesPerSide: number, studio?: StudioSettings): PictureSettings => {
    const size = { width: samplesPerSide * width, height: samplesPerSide * height };
    const drawn = views
      .map((view) =>
        viewSettings(scene, merged(shared, view), { x: 0, y: 0, ...size }, samplesPerSide, studio),
      )
      .filter(({ grid }) => grid.width > 0 && grid.height > 0);
    return {
      ...size,
      samplesPerSide,
      passes: layersOf(drawn).find((layer) => layer.studio)?.studio?.passes,
      background: parseColor(shared.background ?? RENDER_DEFAULTS.background, 'background'),
      views: drawn,
    };
  };
  const settings = sampled(samples === 1 ? 1 : 2, studioSettings(scene, shared, defaultPasses));
  return samples === 1 && !settings.passes ? settings : { ...settings, atCentres: sampled(1) };
}

/** All that the views may draw with. */
export function layersOf(views: ViewSettings[]): LayerSettings[] {
  return views.flatMap(({ layers, otherLayers }) =>
    [...layers, otherLayers].flatMap((layer) => layer?.settings ?? []),
  );
}
