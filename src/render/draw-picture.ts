import type { Image } from '../gpu/image.ts';
import type { Recorder } from '../gpu/recorder.ts';
import { levelsRevision } from '../mesh/mesh.ts';
import type { Vector4 } from '../viewing/matrix.ts';
import { drawFrame } from './draw-frame.ts';
import type { KeptLayer, LayerBuffers } from './layer-buffers.ts';
import type { PictureSettings, ViewSettings } from './options/picture-settings.ts';
import { averageSamples } from './passes/average-samples.ts';
import type { Composite, PlacedLayer } from './passes/compose.ts';
import { identifyAll } from './passes/identify.ts';
import { planNextFrame } from './passes/plan.ts';
import type { Frame } from './passes/shared/frame.ts';
import { prepareFrame } from './prepare-frame.ts';
import type { ObjectStore } from './residency/object-store.ts';
import type { Resources } from './resources.ts';

export interface PictureLayer {
  layer: PlacedLayer;
  buffers: LayerBuffers;
  frame: Frame;
  /** Set if it was kept from an earlier picture, and not drawn. */
  kept?: KeptLayer;
}

export interface Picture {
  settings: PictureSettings;
  /** Of the canvas's size. */
  image: Image;
  layers: PictureLayer[];
  /** Missing if the one layer was drawn straight to the screen. */
  composite?: Composite;
}

/** Every view's first layer, and the later ones that have objects or clear the depth. */
function placeLayers({ views }: PictureSettings, objects: ObjectStore): PlacedLayer[] {
  const placed: PlacedLayer[] = [];
  views.forEach((view, viewNumber) => {
    objects.layers.forEach(({ totals }, objectLayer) => {
      const { settings, depth } = view.layers[objectLayer] ?? view.otherLayers;
      if (objectLayer > 0 && totals.objects === 0 && depth.clearDepth === undefined) return;
      placed.push({ settings, depth, view, viewNumber, objectLayer, number: placed.length });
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
function fillsScreen({ view, depth }: PlacedLayer, settings: PictureSettings): boolean {
  const passes = depth.compare === 'less' && depth.clearDepth === undefined && depth.writesColor;
  return passes && replacesAll(view, settings);
}

/**
 * Under most compare functions a layer's winner passes if any of its fragments does, so the layer can be
 * drawn without regard to earlier ones and tested as it is merged. Lines, and all but the
 * nearest of see-through surfaces, leave no depth to test then.
 */
function testsEachSample({ depth, settings, objectLayer }: PlacedLayer, objects: ObjectStore): boolean {
  const hasSeveralDepths = settings.usesInk || objects.layers[objectLayer].totals.seeThroughObjects > 0;
  return depth.compare === 'equal' || depth.compare === 'not-equal' || hasSeveralDepths;
}

function samplesPerMark({ settings, objectLayer }: PlacedLayer, objects: ObjectStore): number {
  if (objects.layers[objectLayer].totals.objectsWithMarks === 0) return 0;
  return Math.ceil(Math.max(settings.pointSizePixels, settings.lineWidthPixels)) ** 2;
}

function signatureOf(layer: PlacedLayer, objects: ObjectStore): string {
  const { settings, depth, objectLayer } = layer;
  const { layers: _, otherLayers: __, ...view } = layer.view;
  const levels = settings.lodError > 0 ? levelsRevision() : 0;
  return JSON.stringify([settings, depth, view, objectLayer, objects.layers[objectLayer].revision, levels]);
}

/**
 * Draws every layer of every view and merges them. `isWhole` tells later whether a queue overflowed. The
 * last commands are left in the recorder.
 */
export function drawPicture(
  resources: Resources,
  recorder: Recorder,
  settings: PictureSettings,
  isWhole: Promise<boolean>,
): Picture {
  const picture = drawSamples(resources, recorder, settings, isWhole);
  if (!settings.atCentres) return picture;
  const image = resources.averageOf(settings.atCentres);
  averageSamples(recorder, picture.image, image);
  return { ...picture, image };
}

function drawSamples(
  resources: Resources,
  recorder: Recorder,
  settings: PictureSettings,
  isWhole: Promise<boolean>,
): Picture {
  const { objects, queues } = resources;
  const placed = placeLayers(settings, objects);
  const pictureBuffers = resources.buffersFor(settings);
  const screen = pictureBuffers.screenOf(settings);
  // A picture without a view still needs some buffers to bind.
  const allBuffers = pictureBuffers.layerBuffersOf(
    placed.length > 0 ? placed.map(({ view }) => view.grid) : [settings],
  );
  const parts = queues.prepare({
    objectSlots: objects.slotCount,
    clusters: Math.max(...objects.layers.map(({ totals }) => totals.clusters)),
    pixels: settings.width * settings.height,
    samplesPerMark: Math.max(0, ...placed.map((layer) => samplesPerMark(layer, objects))),
    hasCutOuts: objects.layers.some(({ totals }) => totals.objectsWithCutOuts > 0),
    listsIds: resources.atomics === '32-bit',
  });

  if (placed.length === 1 && fillsScreen(placed[0], settings)) {
    const [[layer], [buffers]] = [placed, allBuffers];
    buffers.kept = undefined;
    const frame = prepareFrame(resources, { layer, buffers, recorder, parts, output: screen });
    drawFrame(frame);
    return { settings, image: screen, layers: [{ layer, buffers, frame }] };
  }

  const composite = pictureBuffers.compositeOf(settings);
  const bindingsOf = (buffers: LayerBuffers): Frame['bindings'] => ({
    ...buffers.bindings,
    ...queues.bindings,
    image: buffers.image.view,
  });
  if (!replacesAll(settings.views[0], settings))
    composite.clear(recorder, bindingsOf(allBuffers[0]), settings.background);
  const referenceDepth = settings.views[0]?.otherLayers.settings.clipSpace.windowDepth as Vector4;
  let earlierSignatures = '';
  let hasDrawn = false;

  const layers = placed.map((layer): PictureLayer => {
    const buffers = allBuffers[layer.number];
    if (layer.objectLayer === 0) composite.startView(recorder, bindingsOf(buffers), layer);
    composite.beginLayer(layer, referenceDepth);
    const own = signatureOf(layer, objects);
    const signature = testsEachSample(layer, objects) ? earlierSignatures + own : own;
    earlierSignatures += own;

    const kept = buffers.kept?.signature === signature ? buffers.kept : undefined;
    let frame = kept?.frame;
    if (!frame) {
      buffers.kept = undefined;
      buffers.identities.reserve(buffers.width * buffers.height);
      frame = prepareFrame(resources, {
        layer: { ...layer, settings: { ...layer.settings, background: [0, 0, 0, 0] } },
        buffers,
        recorder,
        parts,
        output: buffers.image,
        earlierLayers: testsEachSample(layer, objects) ? composite.bindings : undefined,
      });
      if (hasDrawn) planNextFrame(frame);
      hasDrawn = true;
      drawFrame(frame);
      identifyAll(frame);
      buffers.kept = { signature, frame, isWhole };
    }
    composite.mergeLayer(recorder, bindingsOf(buffers), layer, !kept);
    return { layer, buffers, frame, kept };
  });

  composite.show(recorder, bindingsOf(allBuffers[0]), screen, hasDrawn ? queues.resolveDraw : undefined);
  return { settings, image: screen, layers, composite };
}
