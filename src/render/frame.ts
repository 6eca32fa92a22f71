// A frame, from top to bottom. Each stage is given what it reads, and returns what it wrote.

import { countOverdraw } from '../../shaders/raster/sample-tests.wgsl';
import type { Arena } from '../gpu/arena.ts';
import type { Image } from '../gpu/image.ts';
import type { Recorder } from '../gpu/recorder.ts';
import { type Call, call } from '../gpu/shader.ts';
import {
  averageFourSamples,
  composeLayers,
  type DrawnLayer,
  fillsScreen,
  type Picture,
  type PlacedLayer,
  placeLayers,
  type Verdict,
} from './composite.ts';
import { draftingFor, STUDIO } from './on-demand.ts';
import type { PictureSettings } from './options/picture-settings.ts';
import { shadowSideOf } from './options/studio-options.ts';
import { peelSeeThrough } from './overlay/peels.ts';
import { Passes, type Resources } from './passes.ts';
import { binCountOf, type Load } from './queues.ts';
import type { Residency } from './residency/residency.ts';
import { createLook, plainShading } from './shade.ts';
import type { StreamingStats } from './stats.ts';
import { createView } from './view.ts';
import { drawClusters, drawVisibility } from './visibility.ts';

/** What the GPU tells of a frame once it has drawn it. */
export interface Feedback {
  counters: ArrayBuffer;
  /** Takes up its requests for pages, if it has baked meshes. */
  request: ((requester?: object) => StreamingStats) | undefined;
}

/** Brings what the layers need onto the GPU. */
export function beginFrame(
  recorder: Recorder,
  resources: Resources,
  settings: PictureSettings,
  placed: PlacedLayer[],
): Passes {
  const { residency, streamer, queues } = resources;
  const edgeFinders = placed.map(({ settings: layer }) =>
    layer.drawsFeatures ? draftingFor(layer)?.edgeFinder : undefined,
  );
  const streamed = streamer?.beginFrame(recorder, resources, edgeFinders.find(Boolean));
  for (const [i, { settings: layer }] of placed.entries())
    residency.require({
      levels: layer.lodError > 0 || layer.studio ? layer.lodScope : 'none',
      edgeFinder: edgeFinders[i],
    });
  queues.prepare(loadOf(settings, placed, residency));
  return new Passes(recorder, resources, streamed);
}

export async function endFrame(passes: Passes): Promise<Feedback> {
  const [counters, request] = await Promise.all([passes.finish(), passes.streamed?.finish()]);
  return { counters, request };
}

/** Records a frame, or one `pass` of it in the studio look. The `verdict` follows from its feedback. */
export function drawFrame(
  recorder: Recorder,
  resources: Resources,
  settings: PictureSettings,
  verdict: Verdict,
  pass = 0,
  deliver?: (passes: Passes, picture: Picture) => void,
): { picture: Picture; feedback: Promise<Feedback> } {
  const placed = placeLayers(settings, resources.residency, pass, verdict);

  // Residency
  const passes = beginFrame(recorder, resources, settings, placed);

  // A frame of several samples a pixel may be drawn again with one, to be read. Both are kept.
  const memory = resources.memory.arena(settings.atCentres ? 'several samples' : 'one sample', settings);
  const screen = memory.image('screen', settings, resources.format);
  const memoryOf = ({ number, view }: PlacedLayer): Arena => memory.arena(`layer ${number}`, view.grid);
  const { layers, owners } =
    placed.length === 1 && fillsScreen(placed[0], settings)
      ? { layers: [drawLayer(passes, placed[0], memoryOf(placed[0]), screen, [])], owners: undefined }
      : composeLayers(passes, { settings, placed, memory, memoryOf, screen }, drawLayer);
  const image = settings.samplesPerSide > 1 ? averageFourSamples(passes, memory, screen) : screen;
  memory.trim();
  const picture = { settings, image, layers, owners };
  deliver?.(passes, picture);
  return { picture, feedback: endFrame(passes) };
}

/** One layer of one view. Each of its samples must pass the `tests`. */
function drawLayer(
  passes: Passes,
  layer: PlacedLayer,
  memory: Arena,
  output: Image,
  tests: Call[],
): DrawnLayer {
  const { settings, depth, objectLayer, pass } = layer;
  const { studio } = settings;
  const { residency } = passes.resources;
  const drafting = draftingFor(settings);

  // Host
  const order = {
    ...settings,
    ...depth,
    grid: studio ? STUDIO.code.jittered(layer.view.grid, pass) : layer.view.grid,
    objectLayer,
    inkWidthPixels: drafting?.inkWidthPixels(settings) ?? 0,
  };
  const view = createView(memory, residency, order);
  const cullingView =
    settings.cullingClipSpace &&
    createView(memory, residency, { ...order, clipSpace: settings.cullingClipSpace }, 'culling view');
  const look = createLook(view, settings);
  const sections = drafting?.sectionsOf(passes, view, settings);
  const ink =
    settings.usesInk && !(studio && pass > 0) ? drafting?.blankInk(passes, view, settings) : undefined;
  const counting =
    settings.colorBy === 'overdraw'
      ? [call(countOverdraw, { reads: { view }, writes: { overdraw: ink } })]
      : [];

  // Shadows
  const shading = studio
    ? passes.uncounted(() => STUDIO.code.lightPass(passes, view, look, studio, layer, output))
    : plainShading(passes, look, output);

  // Visibility: cull, clip, raster
  const culledBy = cullingView && drawVisibility(passes, cullingView, { depthOnly: true, tests });
  const visibility = drawVisibility(passes, view, { tests: [...tests, ...counting], culledBy });

  // Overlay
  if (sections?.capTriangleCount) drafting?.drawCaps(passes, visibility, sections);
  if (ink && settings.drawsWires) drafting?.drawWires(passes, visibility, look, ink);
  if (ink && settings.drawsFeatures) drafting?.drawFeatureEdges(passes, visibility, look, ink, sections);
  const seesThrough = view.totals.seeThroughObjects > 0;
  const peels =
    seesThrough && settings.shadesSurfaces ? peelSeeThrough(passes, visibility, shading) : undefined;
  if (seesThrough && !peels) drawClusters(passes, visibility, 'see-through');

  // Shade
  const opaque = peels?.opaque ?? visibility;
  shading.shadeSurfaces(opaque);
  if (sections?.capTriangleCount) shading.shadeCaps(opaque, sections);
  shading.shadeOverlays(visibility, {
    ink: ink?.buffer,
    pens: ink?.pens,
    caps: sections?.caps,
    peels: peels?.blended,
  });

  return { layer, visibility, caps: sections?.caps, shadowsFrom: shading.shadowsFrom };
}

function loadOf({ width, height }: PictureSettings, placed: PlacedLayer[], residency: Residency): Load {
  const widths = placed
    .filter(({ objectLayer }) => residency.layers[objectLayer].totals.objectsWithLinesOrPoints > 0)
    .flatMap(({ settings }) => [settings.pointSizePixels, settings.lineWidthPixels]);
  const sizes = placed.flatMap(({ view: { grid }, settings }) =>
    settings.studio ? [grid, { width: shadowSideOf(grid), height: shadowSideOf(grid) }] : [grid],
  );
  return {
    objectSlots: residency.slotCount,
    clusters: Math.max(...residency.layers.map(({ totals }) => totals.clusters)),
    pixels: width * height,
    bins: Math.max(...sizes.map(binCountOf)),
    samplesPerPoint: Math.ceil(Math.max(0, ...widths)) ** 2,
  };
}
