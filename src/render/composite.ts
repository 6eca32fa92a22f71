// The composite stage: merges the layers of all views into one picture, and keeps those that have not changed.

import { averageSamples } from '../../shaders/composite/average-samples.wgsl';
import { mergeLayer, show, startView } from '../../shaders/composite/compose.wgsl';
import identifyShader, { identify } from '../../shaders/composite/identify.wgsl';
import identity from '../../shaders/composite/identity.wgsl';
import layerShader from '../../shaders/composite/layer.wgsl';
import { earlierDepth } from '../../shaders/raster/sample-tests.wgsl';
import type { Arena } from '../gpu/arena.ts';
import type { Image } from '../gpu/image.ts';
import { OVER } from '../gpu/recorder.ts';
import { type Call, call } from '../gpu/shader.ts';
import type { StructValues } from '../gpu/struct.ts';
import { levelsRevision } from '../mesh/mesh.ts';
import { premultiplied } from '../scene/color.ts';
import type { Vector4 } from '../viewing/matrix.ts';
import { ndcFromPixel } from '../viewing/sample-grid.ts';
import type { LayerState, PictureSettings, ViewSettings } from './options/picture-settings.ts';
import { COMPARE_FUNCTIONS } from './options/view-options.ts';
import type { Passes } from './passes.ts';
import type { VisibilityBuffer } from './raster.ts';
import type { Residency } from './residency/residency.ts';

const { Layer, CompositePixel } = layerShader.structs;
const { NOTHING } = layerShader.constants;
type LayerValues = StructValues<keyof typeof Layer.fields>;

/** A layer of a view, with its place in the picture. */
export interface PlacedLayer extends LayerState {
  view: ViewSettings;
  viewNumber: number;
  /** The `layer` of its objects. */
  objectLayer: number;
  /** Counts through the layers of all views. */
  number: number;
  /** Of the studio look, from 0. */
  pass: number;
  /** Of its frame. */
  verdict: Verdict;
}

/** Whether a frame lost no work, which is known only after it is drawn. */
export interface Verdict {
  isWhole: Promise<boolean>;
  hasFailed: boolean;
}

export interface DrawnLayer {
  layer: PlacedLayer;
  visibility: VisibilityBuffer;
  caps: GPUBuffer | undefined;
  /** An `Identity` for each pixel, if the layer is one of several. */
  identities?: GPUBuffer;
  /** Of the earlier frames that drew it, and its shadows, if this one did not. */
  keptFrom?: Verdict;
  shadowsFrom?: Verdict;
}

export interface Picture {
  settings: PictureSettings;
  /** Of the canvas's size. The canvas gets a copy, since it keeps nothing from one frame to the next. */
  image: Image;
  layers: DrawnLayer[];
  /** A `CompositePixel` for each pixel, unless the one layer was drawn straight to the screen. */
  owners: GPUBuffer | undefined;
}

/** Whether the earlier frames that a picture kept layers or shadows from lost no work. */
export async function keptOnlyWhole({ layers }: Picture): Promise<boolean> {
  const verdicts = layers.map(({ keptFrom, shadowsFrom }) => (keptFrom ?? shadowsFrom)?.isWhole ?? true);
  return (await Promise.all(verdicts)).every(Boolean);
}

export interface PixelRun {
  first: number;
  count: number;
}

interface Composition {
  settings: PictureSettings;
  placed: PlacedLayer[];
  memory: Arena;
  memoryOf: (layer: PlacedLayer) => Arena;
  screen: Image;
}

/** Every view's first layer, and the later ones that have objects or clear the depth. */
export function placeLayers(
  { views }: PictureSettings,
  residency: Residency,
  pass: number,
  verdict: Verdict,
): PlacedLayer[] {
  const placed: PlacedLayer[] = [];
  views.forEach((view, viewNumber) => {
    residency.layers.forEach(({ totals }, objectLayer) => {
      const { settings, depth } = view.layers[objectLayer] ?? view.otherLayers;
      if (objectLayer > 0 && totals.objects === 0 && depth.clearDepth === undefined) return;
      placed.push({ settings, depth, view, viewNumber, objectLayer, number: placed.length, pass, verdict });
    });
  });
  return placed;
}

/** Whether the view leaves nothing of what was there before it. */
function replacesAll(view: ViewSettings | undefined, { width, height }: PictureSettings): boolean {
  const isWhole = view?.grid.width === width && view.grid.height === height;
  return isWhole && view.withinId === undefined && !view.isOverlay && view.colorMask.every(Boolean);
}

/** Whether the layer would come through the composite unchanged. */
export function fillsScreen({ view, depth }: PlacedLayer, settings: PictureSettings): boolean {
  const passes = depth.compare === 'less' && depth.clearDepth === undefined && depth.writesColor;
  return passes && replacesAll(view, settings);
}

/**
 * Under most compare functions a layer's winner passes if any of its fragments does, so the layer can be
 * drawn without regard to earlier ones and tested as it is merged. Lines, and all but the
 * nearest of see-through surfaces, leave no depth to test then.
 */
function testsEachSample({ depth, settings, objectLayer }: PlacedLayer, residency: Residency): boolean {
  const hasSeveralDepths = settings.usesInk || residency.layers[objectLayer].totals.seeThroughObjects > 0;
  return depth.compare === 'equal' || depth.compare === 'not-equal' || hasSeveralDepths;
}

let unkeptLayerCount = 0;

/** Equal for two drawings that are sure to give the same result. */
function signatureOf({ settings, depth, view, objectLayer }: PlacedLayer, residency: Residency): string {
  const { totals, revision } = residency.layers[objectLayer];
  // By being drawn a layer asks for the pages of its baked meshes, and adds a pass in the studio look.
  if (totals.streamedObjects > 0 || settings.studio) return `${++unkeptLayerCount}`;
  const { layers: _, otherLayers: __, ...place } = view;
  const levels = settings.lodError > 0 ? levelsRevision() : 0;
  return JSON.stringify([settings, depth, place, objectLayer, revision, levels]);
}

/** The composite's depth is that of the first view's clip space, which a layer with that camera keeps bit for bit. */
function mergeValues(
  { settings, depth, view, number }: PlacedLayer,
  [, , gain, shift]: Vector4,
): LayerValues {
  const [x, y, d, w] = settings.clipSpace.windowDepth.map((value) => depth.scale * value);
  const [left, top] = ndcFromPixel(view.grid, 0, 0);
  const [right, below] = ndcFromPixel(view.grid, 1, 1);
  const constant = w - shift + depth.offset + x * left + y * top;
  return {
    number,
    depthMap: [x * (right - left), y * (below - top), d, constant].map((value) => value / gain),
    clearsDepth: Number(depth.clearDepth !== undefined),
    clearDepth: ((depth.clearDepth ?? 1) - shift) / gain,
    // The list is in the order that makes an index the set of outcomes that pass.
    compare: COMPARE_FUNCTIONS.indexOf(depth.compare),
    writesDepth: Number(depth.writesDepth),
    writesColor: Number(depth.writesColor),
    paper:
      settings.shadesSurfaces || settings.style === 'wire' ? [0, 0, 0, 0] : premultiplied(view.background),
  };
}

function writeMask([red, green, blue]: readonly boolean[]): GPUColorWriteFlags {
  const { RED, GREEN, BLUE, ALPHA } = GPUColorWrite;
  return (red ? RED : 0) | (green ? GREEN : 0) | (blue ? BLUE : 0) | ALPHA;
}

/** Finds what the pixels show of the layer that was culled last. Those of a `run` are written from the start. */
export function identifyPixels(passes: Passes, { visibility, caps }: DrawnLayer, run?: PixelRun): GPUBuffer {
  const { view } = visibility;
  const { candidates, visibleClusters } = passes.queues;
  const { objects, objectViews, candidateSums } = passes.scene;
  const identities = view.memory.growing(
    'pixels of ids',
    identity.structs.Identity.size,
    run?.count ?? view.pixels,
  );
  const range = run && view.memory.uniform(identifyShader.structs.PixelRange, run);
  if (!run) passes.recorder.fillWithOnes(identities);
  passes.dispatch(run?.count ?? 'covered pixels', identify, {
    reads: {
      view,
      range,
      visibility,
      candidates,
      visibleClusters,
      candidateSums,
      objects,
      objectViews,
      caps,
    },
    writes: { identities },
    constants: { TAKES_COVERED: !run },
  });
  return identities;
}

/** Draws each layer that has changed into an image of its own, and merges all onto the screen. */
export function composeLayers(
  passes: Passes,
  { settings, placed, memory, memoryOf, screen }: Composition,
  drawLayer: (passes: Passes, layer: PlacedLayer, memory: Arena, output: Image, tests: Call[]) => DrawnLayer,
): Pick<Picture, 'layers' | 'owners'> {
  const { residency } = passes.resources;
  const { width, height, views } = settings;
  const canvasSize = [width, height];
  const composite = memory.storage(
    `views or layers at ${width}x${height}`,
    width * height * CompositePixel.size,
  );
  const merged = memory.image('composite', settings, 'rgba8unorm');
  const start = (owner: Arena, values: LayerValues, mask?: GPUColorWriteFlags): void =>
    passes.draw(merged, startView, {
      reads: { layer: owner.uniform(Layer, { canvasSize, ...values }, 'start of a view') },
      writes: { composite },
      output: { writeMask: mask },
    });
  if (!replacesAll(views[0], settings)) {
    start(memory, {
      size: canvasSize,
      view: NOTHING,
      within: NOTHING,
      clearsDepth: 1,
      paper: premultiplied(settings.background),
    });
  }

  let earlierSignatures = '';
  const layers = placed.map((placedLayer): DrawnLayer => {
    const { view, depth } = placedLayer;
    const own = memoryOf(placedLayer);
    const place = {
      corner: view.corner,
      size: [view.grid.width, view.grid.height],
      view: placedLayer.viewNumber,
    };
    if (placedLayer.objectLayer === 0) {
      const values = {
        within: view.withinId ?? NOTHING,
        clearsDepth: Number(!view.isOverlay),
        paper: premultiplied(view.background),
      };
      start(own, { ...place, ...values }, view.isOverlay ? 0 : writeMask(view.colorMask));
    }
    const referenceDepth = views[0].otherLayers.settings.clipSpace.windowDepth;
    const layer = own.uniform(Layer, { canvasSize, ...place, ...mergeValues(placedLayer, referenceDepth) });
    const image = own.image('layer', view.grid, 'rgba8unorm');

    const isTested = testsEachSample(placedLayer, residency);
    const ownSignature = signatureOf(placedLayer, residency);
    const signature = isTested ? earlierSignatures + ownSignature : ownSignature;
    earlierSignatures += ownSignature;
    // The picture's memory forgets this once a frame goes straight to the screen, over the layer's buffers.
    const last = memory.own(
      `kept layer ${placedLayer.number}`,
      signature,
      (): { drawn?: DrawnLayer } => ({}),
    );
    let drawn = last.drawn?.keptFrom?.hasFailed ? undefined : last.drawn;
    if (!drawn) {
      // An error on the way must not leave the old drawing standing for buffers that were half overwritten.
      last.drawn = undefined;
      const clear = {
        ...placedLayer,
        settings: { ...placedLayer.settings, background: [0, 0, 0, 0] as Vector4 },
      };
      // The rasterizer that asks the test brings its own view.
      const bindings = { view: undefined, layer, composite };
      drawn = drawLayer(passes, clear, own, image, isTested ? [call(earlierDepth, { reads: bindings })] : []);
      drawn.identities = identifyPixels(passes, drawn);
      last.drawn = { ...drawn, keptFrom: placedLayer.verdict };
    }
    const { visibility, identities, keptFrom } = drawn;
    passes.draw(merged, mergeLayer, {
      reads: { view: visibility.view, layer, visibility, identities, image: image.view },
      writes: { composite },
      constants: { KEEPS_TO_COVERED: !keptFrom && depth.clearDepth === undefined },
      output: { blend: OVER, writeMask: depth.writesColor ? writeMask(view.colorMask) : 0 },
    });
    return { ...drawn, layer: placedLayer };
  });
  passes.draw(screen, show, { reads: { image: merged.view } });
  return { layers, owners: composite };
}

/** Brings a picture of twice the size down to the canvas's. */
export function averageFourSamples(passes: Passes, memory: Arena, samples: Image): Image {
  const size = { width: samples.width / 2, height: samples.height / 2 };
  const image = memory.image('average', size, samples.texture.format);
  passes.draw(image, averageSamples, { reads: { samples: samples.view } });
  return image;
}
