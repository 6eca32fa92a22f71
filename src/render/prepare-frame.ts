import type { Image } from '../gpu/image.ts';
import type { Bindings } from '../gpu/pipelines.ts';
import type { Recorder } from '../gpu/recorder.ts';
import type { LayerBuffers } from './layer-buffers.ts';
import type { FrameSettings } from './options/frame-settings.ts';
import type { PlacedLayer } from './passes/compose.ts';
import { idsToShade } from './passes/shade-triangles.ts';
import type { Frame } from './passes/shared/frame.ts';
import { capValues } from './passes/shared/sections.ts';
import type { Uniforms } from './passes/shared/uniforms.ts';
import { sampleTestsOf, variantOf } from './passes/shared/variants.ts';
import type { Resources } from './resources.ts';

/** With fewer clusters than one for this many pixels, drawing them all costs less than the depth pyramid. */
const PIXELS_PER_CLUSTER_FOR_OCCLUSION = 1024;

export interface FrameOrder {
  layer: PlacedLayer;
  buffers: LayerBuffers;
  recorder: Recorder;
  parts: number;
  output: Image;
  /** The composite's, if each sample is to be tested against the depth that earlier layers left. */
  earlierLayers?: Bindings;
}

function prepareSections(
  { objects }: Resources,
  { layer, buffers }: FrameOrder,
): Pick<Frame, 'capTriangleCount' | 'cutEdgeCount'> {
  const { settings, view, objectLayer } = layer;
  const { clipPlanes, cutaway, drawing } = settings;
  const wantsCaps = drawing.cap !== false && settings.style !== 'wire';
  const wantsLines = settings.drawsFeatures && drawing.lines.cut !== undefined;
  if (clipPlanes.length + cutaway.length === 0 || !(wantsCaps || wantsLines))
    return { capTriangleCount: 0, cutEdgeCount: 0 };

  const { sections, targets, uniforms } = buffers;
  sections.update(objects, objectLayer, { clipPlanes, cutaway, wantsCaps });
  sections.writeCaps((cap) => capValues(cap, settings, view.grid));
  uniforms.uploadSections(settings, sections);
  if (wantsCaps) targets.capCoverage.reserve(targets.width * targets.height);
  return {
    capTriangleCount: sections.capTriangleCount,
    cutEdgeCount: wantsLines ? sections.cutEdgeCount : 0,
  };
}

/** Sizes a layer's buffers and uploads its settings. */
export function prepareFrame(resources: Resources, order: FrameOrder): Frame {
  const { objects, meshes, queues, atomics } = resources;
  const { layer, buffers, recorder, parts, output, earlierLayers } = order;
  const { targets } = buffers;
  const { grid } = layer.view;
  const totals = { ...objects.layers[layer.objectLayer].totals };
  const pixels = grid.width * grid.height;
  const { usesInk, lodError, cullingTests, clipSpace, cullingClipSpace } = layer.settings;
  const testsOcclusion =
    cullingTests.occlusion ?? totals.clusters * PIXELS_PER_CLUSTER_FOR_OCCLUSION > pixels;
  if (usesInk) targets.ink.reserve(pixels);
  if (testsOcclusion) targets.pyramid.allocate();
  if (lodError > 0) meshes.storeLevels();
  if (layer.settings.drawsFeatures) {
    meshes.storeEdges();
    resources.features.reserve(queues.capacityOf('featureEdges'));
  }

  const shadedIds = idsToShade({ settings: layer.settings, totals, grid });
  targets.triangleColors.reserve(shadedIds);
  const sectionCounts = prepareSections(resources, order);
  const peels = totals.seeThroughObjects > 0 && layer.settings.shadesSurfaces ? targets.peels : undefined;

  const contents = { objectSlots: objects.slotCount, hasMarks: totals.objectsWithMarks > 0 };
  const frameFor = (settings: FrameSettings, uniforms: Uniforms): Frame => {
    uniforms.upload({ ...layer, settings }, contents, buffers.pyramidClipSpace);
    const bindings = {
      ...buffers.bindings,
      ...uniforms.bindings,
      ...objects.bindings,
      ...meshes.bindings,
      ...queues.bindings,
      ...resources.features.bindings,
      ...earlierLayers,
      veil: (peels?.veil ?? resources.noImage).view,
    };
    return {
      settings,
      grid,
      recorder,
      queues,
      targets,
      output,
      totals,
      objectSlots: objects.slotCount,
      ...sectionCounts,
      parts,
      atomics,
      testsOcclusion,
      shadesTriangles: shadedIds > 0,
      peels,
      bindings,
      pageBindings: meshes.pages.map((page) => ({ ...bindings, page })),
      variant: variantOf(layer, testsOcclusion),
      sampleTests: sampleTestsOf(layer, earlierLayers !== undefined),
    };
  };

  const frame = frameFor(layer.settings, buffers.uniforms);
  if (cullingClipSpace) {
    frame.cullingFrame = frameFor(
      { ...layer.settings, clipSpace: cullingClipSpace },
      buffers.cullingUniforms,
    );
  }
  if (testsOcclusion) buffers.pyramidClipSpace = cullingClipSpace ?? clipSpace;
  return frame;
}
