// The shade stage: from a visibility buffer to colours. The plain look encodes them in the same shader.

import cluster from '../../shaders/common/cluster.wgsl';
import { blendOverlays } from '../../shaders/overlay/blend-overlays.wgsl';
import lightingShader from '../../shaders/shade/lighting.wgsl';
import lookShader from '../../shaders/shade/look.wgsl';
import { backdrop, resolve, resolveFlat } from '../../shaders/shade/resolve.wgsl';
import { resolveCaps } from '../../shaders/shade/resolve-caps.wgsl';
import { resolveLinesAndPoints } from '../../shaders/shade/resolve-lines-and-points.wgsl';
import shadeShader, { type shade } from '../../shaders/shade/shade.wgsl';
import { shadeTriangles } from '../../shaders/shade/shade-triangles.wgsl';
import type { Image } from '../gpu/image.ts';
import { OVER } from '../gpu/recorder.ts';
import { StructArray } from '../gpu/struct.ts';
import { premultiplied } from '../scene/color.ts';
import { row, unit } from '../viewing/matrix.ts';
import type { Verdict } from './composite.ts';
import type { LayerSettings } from './options/layer-settings.ts';
import type { Sections } from './overlay/caps.ts';
import type { Passes } from './passes.ts';
import type { VisibilityBuffer } from './raster.ts';
import type { View } from './view.ts';

const { Light, Lighting } = lightingShader.structs;
const { FOG_LINEAR, FOG_EXP, FOG_EXP2 } = lookShader.constants;
const { COLOR_BY_OBJECT, COLOR_BY_CLUSTER, COLOR_BY_LEVEL } = shadeShader.constants;
const FOG_MODES = { linear: FOG_LINEAR, exp: FOG_EXP, exp2: FOG_EXP2 };
const COLOR_SOURCES = {
  object: COLOR_BY_OBJECT,
  cluster: COLOR_BY_CLUSTER,
  level: COLOR_BY_LEVEL,
  overdraw: 0,
};
/**
 * Flat triangles are shaded once each if there are no more than `maxTriangles`, and `pixelsEach` for each. Below
 * `pixelsToDecide`, that may only save time: the picture is the one that shading each pixel gives.
 */
const FLAT_SHADING = { maxTriangles: 1 << 21, pixelsEach: 2, pixelsToDecide: 4 };

/** How a view is coloured. */
export interface Look {
  settings: LayerSettings;
  /** The shaders' `Look`. */
  buffer: GPUBuffer;
  lighting: GPUBuffer;
  /** Whether there is fog or depth cueing. */
  fades: boolean;
}

type Features = NonNullable<typeof shade.signature>['constants'];

function uploadLighting({ memory, clipSpace }: View, settings: LayerSettings): GPUBuffer {
  const { studioLight, headlight, ambient, lights } = settings.lighting;
  const buffer = memory.uniform(Lighting, {
    viewAxes: [0, 1, 2].flatMap((axis) => [...unit(row(clipSpace.viewFromRelative, axis)), 0]),
    ambient,
    headlight,
    studio: studioLight,
    lightCount: lights.length,
  });
  const structs = new StructArray(Light, lights.length);
  for (const [i, light] of lights.entries()) structs.set(light, i);
  if (lights.length > 0)
    memory.device.queue.writeBuffer(buffer, Lighting.fields.lights.offset, structs.bytes);
  return buffer;
}

export function createLook(view: View, settings: LayerSettings): Look {
  const { fog, depthCue } = settings;
  const { viewFromRelative } = view.clipSpace;
  const buffer = view.memory.uniform(lookShader.structs.Look, {
    background: premultiplied(settings.background),
    lineColor: premultiplied(settings.lineColor),
    highlightColor: premultiplied(settings.highlightColor),
    samplesPerSide: settings.samplesPerSide,
    viewAxis: row(viewFromRelative, 2).map((value) => -value / viewFromRelative[15]),
    fogColor: premultiplied(fog?.color ?? settings.background),
    fogMode: FOG_MODES[fog?.mode ?? 'linear'],
    fogStart: fog?.start ?? 0,
    fogDensity: fog?.density ?? 0,
    cueStart: depthCue?.start ?? 0,
    // A fitted range is empty where the scene is flat and faces the camera.
    cueRate: depthCue && depthCue.end > depthCue.start ? 1 / (depthCue.end - depthCue.start) : 0,
    cueNearIntensity: depthCue?.maxIntensity ?? 1,
    cueFarIntensity: depthCue?.minIntensity ?? 1,
  });
  return { settings, buffer, lighting: uploadLighting(view, settings), fades: !!(fog || depthCue) };
}

/** A feature that is off is compiled out. With materials, the smaller savings would not be worth more pipelines. */
function featuresOf({ streamed }: Passes, { totals }: View, { settings }: Look): Features {
  const hasMaterials = totals.objectsWithMaterials > 0;
  return {
    SMOOTH: settings.shading === 'smooth' && (hasMaterials || totals.objectsWithNormals > 0),
    HAS_TURNED: hasMaterials || totals.turnedObjects > 0,
    HAS_MATERIALS: hasMaterials,
    HAS_TEXTURES: totals.objectsWithTextures > 0,
    HAS_TANGENTS: !!settings.studio && totals.objectsWithTangents > 0,
    STREAMS_IMAGES: !!streamed?.imageRequests,
    HAS_LIGHTS: settings.lighting.lights.length > 0,
    IS_FRONT_CLOCKWISE: settings.frontFace === 'clockwise',
    HAS_PROJECTIVE: totals.projectiveObjects > 0,
    COLOR_BY: COLOR_SOURCES[settings.colorBy],
  };
}

/** How many ids need a colour, if the view is better shaded by triangle than by pixel. */
function flatShadingOf(
  { totals, grid, lodError }: View,
  { SMOOTH, HAS_MATERIALS, HAS_LIGHTS }: Features,
): { ids: number; NOTES_GRAZED: boolean } | undefined {
  const isFlat = !(SMOOTH || HAS_MATERIALS || HAS_LIGHTS || totals.seeThroughObjects > 0);
  const ids = totals.clusters * cluster.constants.MAX_CLUSTER_TRIANGLES;
  // By the whole picture, so that all its tiles are shaded alike.
  const pixelsEach = (grid.pictureWidth * grid.pictureHeight) / ids;
  const areFew = ids > 0 && ids <= FLAT_SHADING.maxTriangles && pixelsEach >= FLAT_SHADING.pixelsEach;
  if (!isFlat || !areFew || lodError > 0 || totals.streamedObjects > 0) return undefined;
  return { ids, NOTES_GRAZED: pixelsEach < FLAT_SHADING.pixelsToDecide };
}

type Resolving = NonNullable<typeof resolve.signature>;

/** What a fragment function takes to get from an id to a surface. */
export function surfaceArguments(
  passes: Passes,
  visibility: VisibilityBuffer,
  look: Look,
): {
  reads: Omit<Resolving['reads'], 'plan'>;
  writes: Resolving['writes'];
  constants: Omit<Resolving['constants'], 'SEES_THROUGH'>;
} {
  const { view } = visibility;
  const { candidates, visibleClusters } = passes.queues;
  const { heap, objects, objectViews, materials, linearAtlas, srgbAtlas, atlasSampler } = passes.scene;
  const scene = { heap, objects, objectViews, materials, linearAtlas, srgbAtlas, atlasSampler };
  return {
    reads: { ...scene, view, visibility, candidates, visibleClusters, look, lighting: look.lighting },
    writes: { imageRequests: passes.streamed?.imageRequests },
    constants: { ...featuresOf(passes, view, look), FADES: look.fades, HAS_HEAPS: heap.length > 1 },
  };
}

/** Fills the image with the surfaces and the background. Those of a peel keep their opacity. */
function shadeSurfaces(
  passes: Passes,
  visibility: VisibilityBuffer,
  look: Look,
  output: Image,
  SEES_THROUGH: boolean,
): void {
  const { view } = visibility;
  const { settings, fades: FADES } = look;
  const { candidates, visibleClusters } = passes.queues;
  const { reads, writes, constants } = surfaceArguments(passes, visibility, look);
  const flat = settings.shadesSurfaces ? flatShadingOf(view, constants) : undefined;
  const shadeEachPixel = (vertices?: GPUBuffer): void =>
    passes.draw(output, resolve, { reads, writes, constants: { ...constants, SEES_THROUGH }, vertices });

  passes.draw(output, backdrop, {
    reads: { view, look },
    constants: { FILLS_PICTURE: !settings.shadesSurfaces },
    vertices: 'backdropDraw',
  });
  if (flat) {
    const { ids, NOTES_GRAZED } = flat;
    const triangleColors = view.memory.growing('colours of triangles', 16, ids);
    const redraw = NOTES_GRAZED ? view.memory.storage('redraw', 16) : undefined;
    if (redraw) passes.recorder.clear(redraw);
    passes.forEachBatch('all', 'all', () =>
      passes.dispatch(visibleClusters, shadeTriangles, {
        reads,
        writes: { triangleColors, imageRequests: undefined },
        constants: { ...constants, NOTES_GRAZED },
      }),
    );
    passes.draw(output, resolveFlat, {
      reads: { view, visibility, look, triangleColors },
      writes: { redraw },
      constants: { FADES, NOTES_GRAZED },
    });
    if (redraw) shadeEachPixel(redraw);
  } else if (settings.shadesSurfaces) {
    shadeEachPixel();
  } else if (
    view.totals.objectsWithLinesOrPoints > 0 &&
    settings.style !== 'wire' &&
    settings.colorBy !== 'overdraw'
  ) {
    passes.draw(output, resolveLinesAndPoints, {
      reads: { view, visibility, candidates, visibleClusters, look },
      constants: { FADES },
      output: { blend: OVER },
    });
  }
}

function shadeCaps(
  passes: Passes,
  visibility: VisibilityBuffer,
  look: Look,
  sections: Sections,
  output: Image,
): void {
  const { settings, lighting } = look;
  passes.draw(output, resolveCaps, {
    reads: { view: visibility.view, visibility, look, lighting, sections, caps: sections.caps },
    constants: {
      FADES: look.fades,
      HAS_MATERIALS: false,
      HAS_LIGHTS: settings.lighting.lights.length > 0,
      IS_LIT: settings.shadesSurfaces,
      IS_FILLED: settings.drawing.cap === 'color',
      IS_HATCHED: settings.drawing.cap === 'hatched',
    },
  });
}

/** What the overlay stage has left in its own buffers. */
export type Overlays = Record<'ink' | 'pens' | 'caps', GPUBuffer | undefined> & { peels: Image | undefined };

/** Blends over the opaque surfaces: see-through ones, then the highlight, then ink. */
export function shadeOverlays(
  passes: Passes,
  visibility: VisibilityBuffer,
  look: Look,
  overlays: Overlays,
  output: Image,
): void {
  const { view } = visibility;
  const { ink, pens, caps, peels } = overlays;
  const { candidates, visibleClusters } = passes.queues;
  const SHOWS_OVERDRAW = look.settings.colorBy === 'overdraw';
  const HAS_HIGHLIGHT = view.totals.highlightedObjects > 0;
  if (!ink && !peels && !HAS_HIGHLIGHT) return;
  passes.draw(output, blendOverlays, {
    reads: {
      view,
      visibility,
      candidates,
      visibleClusters,
      caps,
      look,
      ink,
      pens,
      blendedPeels: peels?.view,
    },
    constants: { HAS_PEELS: !!peels, HAS_HIGHLIGHT, HAS_LINES: !!ink && !SHOWS_OVERDRAW, SHOWS_OVERDRAW },
    output: { blend: OVER },
  });
}

/** How a look turns what a layer shows into its image. The steps come in this order, and the last always does. */
export interface Shading {
  /** Of the earlier frame whose shadows it has kept. */
  shadowsFrom?: Verdict;
  peelFormat: GPUTextureFormat;
  /** The opaque ones, or those of a peel into its image. */
  shadeSurfaces(visibility: VisibilityBuffer, peel?: Image): void;
  shadeCaps(visibility: VisibilityBuffer, sections: Sections): void;
  shadeOverlays(visibility: VisibilityBuffer, overlays: Overlays): void;
}

export function plainShading(passes: Passes, look: Look, output: Image): Shading {
  return {
    peelFormat: 'rgba8unorm',
    shadeSurfaces: (visibility, peel) => shadeSurfaces(passes, visibility, look, peel ?? output, !!peel),
    shadeCaps: (visibility, sections) => shadeCaps(passes, visibility, look, sections, output),
    shadeOverlays: (visibility, overlays) => shadeOverlays(passes, visibility, look, overlays, output),
  };
}
