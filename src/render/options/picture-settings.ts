import {
  badArgument,
  describe,
  finite,
  finiteNumbers,
  oneOf,
  positive,
  trueOrFalse,
  within,
} from '../../arguments.ts';
import { checkOptions, checkSpelling } from '../../option-names.ts';
import { parseColor, type Rgba } from '../../scene/color.ts';
import { Scene } from '../../scene/scene.ts';
import { SceneNode } from '../../scene/scene-node.ts';
import { withDepthTurned } from '../../viewing/clip-space.ts';
import type { SampleGrid } from '../../viewing/sample-grid.ts';
import type { Area, Rectangle } from '../../viewing/viewport.ts';
import { MAX_PICTURE_SIDE } from '../limits.ts';
import { type FrameContext, type FrameSettings, frameSettings } from './frame-settings.ts';
import { RENDER_DEFAULTS } from './render-options.ts';
import {
  COMPARE_FUNCTIONS,
  type CompareFunction,
  LAYER_NAMES,
  type Layer,
  type PictureOptions,
  RENDER_NAMES,
  type RenderOptions,
  SAMPLE_COUNTS,
  VIEW_NAMES,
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

export interface LayerSettings {
  settings: FrameSettings;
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
  layers: (LayerSettings | undefined)[];
  otherLayers: LayerSettings;
}

/** `RenderOptions`, checked and copied, with every default filled in. */
export interface PictureSettings {
  /** Set if this is a picture of twice the size, for four samples a pixel: the same with one sample. */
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

function checkedRectangle({ x = 0, y = 0, width, height }: Area, name: string, scale: number): Rectangle {
  const side = (value: number, sideName: string): number =>
    name === 'scissor'
      ? within(value, 0, Infinity, sideName)
      : within(positive(value, sideName), 0, MAX_PICTURE_SIDE / scale, sideName);
  return {
    x: scale * finite(x, `${name}.x`),
    y: scale * finite(y, `${name}.y`),
    width: scale * side(width, `${name}.width`),
    height: scale * side(height, `${name}.height`),
  };
}

function checkedRange(least: number, greatest: number, names: [string, string]): [number, number] {
  return [within(least, 0, 1, names[0]), within(greatest, least, 1, names[1])];
}

function depthState(layer: Layer, { viewport }: View): DepthState {
  const {
    clearDepth,
    depthBias = 0,
    depthBiasSlopeScale = 0,
    writesDepth = true,
    writesColor = true,
  } = layer;
  const [from, to] = finiteNumbers(layer.depthRange ?? [0, 1], 2, 'depthRange');
  const [near, far] = checkedRange(from, to, ['depthRange[0]', 'depthRange[1]']);
  const [min, max] = checkedRange(viewport?.minDepth ?? 0, viewport?.maxDepth ?? 1, [
    'viewport.minDepth',
    'viewport.maxDepth',
  ]);
  if (viewport) checkSpelling(viewport, ['minDepth', 'maxDepth'], 'viewport');
  const compare = oneOf(layer.compare ?? 'less', COMPARE_FUNCTIONS, 'compare');
  return {
    clearDepth: clearDepth === undefined ? undefined : within(clearDepth, 0, 1, 'clearDepth'),
    scale: (max - min) * (far - near),
    offset: min + (max - min) * near + finite(depthBias, 'depthBias'),
    slopeScale: finite(depthBiasSlopeScale, 'depthBiasSlopeScale'),
    compare,
    farthestWins: compare === 'greater' || compare === 'greater-equal',
    writesDepth: trueOrFalse(writesDepth, 'writesDepth'),
    writesColor: trueOrFalse(writesColor, 'writesColor'),
  };
}

function layerSettings(context: FrameContext, view: View, layer: Layer): LayerSettings {
  const settings = frameSettings(context, merged(view, layer));
  const depth = depthState(layer, view);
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

function viewSettings(scene: Scene, view: View, canvas: Rectangle, samplesPerSide: number): ViewSettings {
  const [viewport, scissor] = (['viewport', 'scissor'] as const).map((name) =>
    view[name] ? checkedRectangle(view[name], name, samplesPerSide) : canvas,
  );
  const bounds = [canvas, viewport, scissor];
  const firstPixel = (edge: number): number => Math.ceil(edge - 0.5) + 0;
  const x = firstPixel(Math.max(...bounds.map((box) => box.x)));
  const y = firstPixel(Math.max(...bounds.map((box) => box.y)));
  const { colorMask = [true, true, true], layers = [] } = view;
  if (colorMask.length !== 3)
    throw badArgument(`colorMask must be three booleans, not ${describe(colorMask)}`);
  if (!Array.isArray(layers)) throw badArgument(`layers must be a list, not ${describe(layers)}`);
  for (const [i, layer] of (layers as readonly (Layer | undefined)[]).entries()) {
    if (layer) checkOptions(layer, LAYER_NAMES, `layers[${i}]`);
  }
  const background = parseColor(view.background ?? RENDER_DEFAULTS.background, 'background');
  const context = { scene, camera: view.camera, background, samplesPerSide };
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
    colorMask: [...colorMask],
    withinId: view.within && idOf(view.within, scene),
    isOverlay: trueOrFalse(view.overlay ?? false, 'overlay'),
    layers: layers.map((layer) => layer && layerSettings(context, view, layer)),
    otherLayers: layerSettings(context, view, {}),
  };
}

export function pictureSettings(
  scene: Scene,
  options: RenderOptions,
  width: number,
  height: number,
): PictureSettings {
  if (!(scene instanceof Scene)) throw badArgument('render takes a Scene as its first argument');
  if (options) checkOptions(options, RENDER_NAMES, 'render');
  const {
    views = [{} as View],
    samples = RENDER_DEFAULTS.samples,
    ...shared
  } = (options ?? {}) as PictureOptions & Partial<View> & { views?: readonly View[] };
  if (!Array.isArray(views) || views.length === 0)
    throw badArgument('views must be a list of at least one view');
  for (const [i, view] of (views as readonly View[]).entries()) checkOptions(view, VIEW_NAMES, `views[${i}]`);
  const sampled = (samplesPerSide: number): PictureSettings => {
    const size = { width: samplesPerSide * width, height: samplesPerSide * height };
    return {
      ...size,
      background: parseColor(shared.background ?? RENDER_DEFAULTS.background, 'background'),
      views: views
        .map((view) => viewSettings(scene, merged(shared, view), { x: 0, y: 0, ...size }, samplesPerSide))
        .filter(({ grid }) => grid.width > 0 && grid.height > 0),
    };
  };
  return oneOf(samples, SAMPLE_COUNTS, 'samples') === 1
    ? sampled(1)
    : { ...sampled(2), atCentres: sampled(1) };
}
