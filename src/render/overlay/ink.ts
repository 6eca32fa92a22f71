// Anti-aliased lines over the surfaces: every edge of the wire styles, and the feature edges of a drawing.
// They are tested against the finished depth, and leave their ink in a buffer of their own.

import chain from '../../../shaders/overlay/chain.wgsl';
import chaining, { join, jump, link } from '../../../shaders/overlay/chain-features.wgsl';
import { drawEdges } from '../../../shaders/overlay/draw-edges.wgsl';
import { drawFeatures } from '../../../shaders/overlay/draw-features.wgsl';
import feature from '../../../shaders/overlay/feature.wgsl';
import { addCuts } from '../../../shaders/overlay/feature-edges.wgsl';
import { findFeatures } from '../../../shaders/overlay/find-features.wgsl';
import pensShader from '../../../shaders/overlay/pens.wgsl';
import { projectFeatures } from '../../../shaders/overlay/project-features.wgsl';
import { rasterLines } from '../../../shaders/overlay/raster-lines.wgsl';
import { creaseCosineOf } from '../../mesh/edges/mesh-edges.ts';
import { premultiplied } from '../../scene/color.ts';
import { clipLongEdges } from '../clip.ts';
import { sweepClusters } from '../cull.ts';
import type { Stroke } from '../options/drawing-options.ts';
import type { LayerSettings } from '../options/layer-settings.ts';
import type { Passes } from '../passes.ts';
import { sampleTestsOf, type VisibilityBuffer } from '../raster.ts';
import type { Look } from '../shade.ts';
import type { View } from '../view.ts';
import type { Sections } from './caps.ts';

const { PEN_COUNT, PEN_MESH, PEN_HIDDEN, PEN_MATERIAL, PEN_CREASE, PEN_BORDER, PEN_SILHOUETTE, PEN_CUT } =
  pensShader.constants;
const PENS = {
  hidden: PEN_HIDDEN,
  material: PEN_MATERIAL,
  crease: PEN_CREASE,
  border: PEN_BORDER,
  silhouette: PEN_SILHOUETTE,
  cut: PEN_CUT,
};
const UNUSED: Stroke = { color: [0, 0, 0, 0], widthPixels: 0 };

export interface Ink {
  /** A word a pixel. The overdraw view counts in it instead. */
  buffer: GPUBuffer;
  pens: GPUBuffer;
}

/** By pen, with widths in samples. */
function strokesOf(settings: LayerSettings): Stroke[] {
  const { drawsWires, drawsFeatures, drawing, samplesPerSide } = settings;
  const strokes = new Array<Stroke>(PEN_COUNT).fill(UNUSED);
  if (drawsWires) strokes[PEN_MESH] = { color: settings.lineColor, widthPixels: settings.lineWidthPixels };
  for (const [name, stroke] of Object.entries({ ...drawing.lines, hidden: drawing.hidden })) {
    if (!drawsFeatures || !stroke) continue;
    const pen = PENS[name as keyof typeof PENS];
    strokes[pen] = { color: stroke.color, widthPixels: samplesPerSide * stroke.widthPixels };
  }
  return strokes;
}

export function inkWidthPixels(settings: LayerSettings): number {
  return Math.max(...strokesOf(settings).map(({ widthPixels }) => widthPixels));
}

export function blankInk(passes: Passes, { memory, pixels }: View, settings: LayerSettings): Ink {
  const { drawing, samplesPerSide } = settings;
  const { dashPixels = 1, gapPixels = 0 } = drawing.hidden ?? {};
  const strokes = strokesOf(settings);
  const buffer = memory.storage('ink', pixels * Uint32Array.BYTES_PER_ELEMENT);
  passes.recorder.clear(buffer);
  const pens = memory.uniform(pensShader.structs.Pens, {
    colors: strokes.flatMap(({ color }) => premultiplied(color)),
    widths: strokes.map(({ widthPixels }) => widthPixels),
    dashPixels: samplesPerSide * dashPixels,
    dashPeriodPixels: samplesPerSide * (dashPixels + gapPixels),
    creaseCosine: creaseCosineOf(drawing.creaseAngleDegrees),
  });
  return { buffer, pens };
}

export function drawWires(passes: Passes, visibility: VisibilityBuffer, look: Look, ink: Ink): void {
  const { view } = visibility;
  const { visibleClusters, longEdges, linePieces } = passes.queues;
  const HIDES_LINES = look.settings.style !== 'wire';
  if (HIDES_LINES && view.cull === 'both') return;
  const reads = { view, visibility, look, pens: ink.pens };
  const common = {
    constants: { HIDES_LINES, SHOWS_HIDDEN: false, FADES: look.fades },
    links: sampleTestsOf(visibility),
  };
  sweepClusters(passes, view, 'all', 'all', (screenVertices) => {
    passes.dispatch(visibleClusters, drawEdges, {
      reads: { ...reads, visibleClusters, heap: passes.scene.heap, screenVertices },
      writes: { ink, longEdges },
      ...common,
    });
    clipLongEdges(passes, view, HIDES_LINES);
    passes.dispatch(linePieces, rasterLines, { reads: { ...reads, linePieces }, writes: { ink }, ...common });
  });
}

/** Measures the chains of lines, so that dashes run on along them. */
function measureChains(passes: Passes, view: View, featureLines: GPUBuffer): GPUBuffer {
  const { featureEdges } = passes.queues;
  const { JOINTS_PER_LINE, JUMPS } = chaining.constants;
  const forEachEdge = (label: string, bytes: number): GPUBuffer =>
    passes.resources.memory.growing(label, bytes, featureEdges.capacity);
  const joints = forEachEdge('joints of feature edges', JOINTS_PER_LINE * chaining.structs.Joint.size);
  let walks = forEachEdge('walks along feature edges', 2 * chain.structs.Walk.size);
  let nextWalks = forEachEdge('longer walks along feature edges', 2 * chain.structs.Walk.size);
  passes.recorder.clear(joints);
  passes.dispatch(featureEdges, join, { reads: { featureLines }, writes: { joints } });
  passes.dispatch(featureEdges, link, {
    reads: { view, featureLines },
    writes: { joints, nextWalks: walks },
  });
  for (let round = 0; round < JUMPS; round++) {
    passes.dispatch(featureEdges, jump, { reads: { walks }, writes: { nextWalks } });
    [walks, nextWalks] = [nextWalks, walks];
  }
  return walks;
}

export function drawFeatureEdges(
  passes: Passes,
  visibility: VisibilityBuffer,
  look: Look,
  ink: Ink,
  sections: Sections | undefined,
): void {
  const { view } = visibility;
  const { pens } = ink;
  const { visibleClusters, featureEdges, linePieces } = passes.queues;
  const { heap, objects, objectViews, candidateSums, edgeBlocks } = passes.scene;
  const { hidden } = look.settings.drawing;

  if (sections?.cutEdgeCount) {
    const { cutEdgeCount, cutEdges } = sections;
    passes.dispatch(cutEdgeCount, addCuts, { reads: { sections, cutEdges }, writes: { featureEdges } });
  }
  passes.forEachBatch('all', 'all', () =>
    passes.dispatch(visibleClusters, findFeatures, {
      reads: { view, visibleClusters, heap, edgeBlocks, objectViews, candidateSums, pens },
      writes: { featureEdges },
    }),
  );
  passes.beginBatch();
  const lineBytes = feature.structs.FeatureLine.size;
  const featureLines = passes.resources.memory.growing('feature lines', lineBytes, featureEdges.capacity);
  passes.dispatch(featureEdges, projectFeatures, {
    reads: { view, featureEdges, objects },
    writes: { featureLines },
  });
  const walks = hidden?.gapPixels ? measureChains(passes, view, featureLines) : undefined;

  const reads = { view, visibility, look, pens };
  const constants = { HIDES_LINES: true, SHOWS_HIDDEN: !!hidden, FADES: look.fades };
  const links = sampleTestsOf(visibility);
  passes.dispatch(featureEdges, drawFeatures, {
    reads: { ...reads, featureLines, walks },
    writes: { ink, linePieces },
    constants: { ...constants, HAS_DASHES: walks !== undefined },
    links,
  });
  passes.dispatch(linePieces, rasterLines, {
    reads: { ...reads, linePieces },
    writes: { ink },
    constants,
    links,
  });
}
