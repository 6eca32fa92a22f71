import peel from '../../shaders/common/peel.wgsl';
import type { Peels } from '../gpu/peels.ts';
import { addCuts } from './passes/add-cuts.ts';
import { buildPyramid } from './passes/build-pyramid.ts';
import { chainFeatures } from './passes/chain-features.ts';
import { changeCamera } from './passes/change-camera.ts';
import { clipEdges } from './passes/clip-edges.ts';
import { clipTriangles } from './passes/clip-triangles.ts';
import { cullClusters } from './passes/cull-clusters.ts';
import { cullMarks } from './passes/cull-marks.ts';
import { cullNodes } from './passes/cull-nodes.ts';
import { cullObjects } from './passes/cull-objects.ts';
import { cullOccluded } from './passes/cull-occluded.ts';
import { cullTriangles } from './passes/cull-triangles.ts';
import { drawEdges } from './passes/draw-edges.ts';
import { drawFeatures } from './passes/draw-features.ts';
import { findFeatures } from './passes/find-features.ts';
import { mergeCaps } from './passes/merge-caps.ts';
import { mergePeel, startPeels } from './passes/merge-peel.ts';
import { overlay } from './passes/overlay.ts';
import { planPart, planWork } from './passes/plan.ts';
import { prepareCutOuts } from './passes/prepare-cut-outs.ts';
import { projectFeatures } from './passes/project-features.ts';
import { rasterCutOuts } from './passes/raster-cut-outs.ts';
import { rasterLines } from './passes/raster-lines.ts';
import { rasterMarkPieces } from './passes/raster-mark-pieces.ts';
import { rasterMarks } from './passes/raster-marks.ts';
import { rasterSmall } from './passes/raster-small.ts';
import { rasterTiles } from './passes/raster-tiles.ts';
import { rasterTiny } from './passes/raster-tiny.ts';
import { resolve } from './passes/resolve.ts';
import { resolveCaps } from './passes/resolve-caps.ts';
import { resolveMarks } from './passes/resolve-marks.ts';
import { setUpCaps } from './passes/set-up-caps.ts';
import { setUpLarge } from './passes/set-up-large.ts';
import { shadeTriangles } from './passes/shade-triangles.ts';
import { type Frame, rebound } from './passes/shared/frame.ts';
import {
  capWriter,
  forCaps,
  onlyOpaque,
  onlySeeThrough,
  withCutOuts,
  withHiddenLines,
} from './passes/shared/variants.ts';
import { splitTriangles } from './passes/split-triangles.ts';
import { transformVertices } from './passes/transform-vertices.ts';
import { writeIds } from './passes/write-ids.ts';
import { writeSpanIds } from './passes/write-span-ids.ts';

/** The frame: one layer of one view. Its last commands are left for the caller to submit. */
export function drawFrame(frame: Frame): void {
  const culling = onlyOpaque(frame.cullingFrame ?? frame);
  clear(culling);
  cullNodes(culling);
  cullObjects(culling);
  cullClusters(culling);
  sweep(culling, 'all', drawSamples);

  if (culling.testsOcclusion) {
    buildPyramid(culling);
    cullOccluded(culling);
    sweep(culling, 'new', drawSamples);
  }

  if (frame.cullingFrame) {
    clear(frame);
    changeCamera(frame);
    sweep(onlyOpaque(frame), 'all', drawSamples);
  }

  if (frame.capTriangleCount > 0) drawCaps(frame);
  // Lines are tested against the finished depth.
  if (frame.settings.drawsWires) sweep(frame, 'all', drawWires);
  if (frame.settings.drawsFeatures) drawFeatureLines(frame);

  if (frame.peels) peelSeeThrough(frame, frame.peels);
  else if (frame.totals.seeThroughObjects > 0) sweep(onlySeeThrough(frame), 'all', drawSamples);

  const opaque = frame.peels ? rebound(frame, { visibility: frame.peels.opaque }) : frame;
  if (frame.shadesTriangles) forEachPart(frame, 'all', shadeTriangles);
  resolve(opaque);
  if (frame.totals.objectsWithMarks > 0) resolveMarks(opaque);
  if (frame.capTriangleCount > 0) resolveCaps(opaque);
  overlay(frame);
}

function peelSeeThrough(whole: Frame, peels: Peels): void {
  const { recorder, targets } = whole;
  const { EXACT_PEELS } = peel.constants;
  const frame = rebound(onlySeeThrough(whole), { visibility: peels.visibility, peeled: peels.peeled });
  frame.output = peels.image;
  frame.sampleTests = [...whole.sampleTests, 'behindLastPeel'];
  recorder.encoder.copyBufferToBuffer(targets.visibility, 0, peels.opaque, 0, peels.opaque.size);
  startPeels(frame, peels);
  for (let layer = 0; layer <= EXACT_PEELS; layer++) {
    recorder.submit();
    targets.clearVisibility(recorder.encoder, peels.visibility);
    sweep(frame, 'all', drawSamples);
    resolve(frame);
    mergePeel(frame, peels, layer === EXACT_PEELS);
  }
}

function clear({ recorder, targets, settings }: Frame): void {
  targets.clearVisibility(recorder.encoder);
  if (settings.usesInk) recorder.encoder.clearBuffer(targets.ink.buffer);
}

/**
 * Takes all visible clusters, or those added since the last sweep, in parts. That bounds both the queues
 * and the length of a submission.
 */
function forEachPart(frame: Frame, clusters: 'all' | 'new', drawPart: (frame: Frame) => void): void {
  for (let part = 0; part < frame.parts; part++) {
    if (part > 0) frame.recorder.submit();
    planPart(frame, part === 0 && clusters === 'all' ? 'firstPart' : 'nextPart');
    drawPart(frame);
  }
}

function sweep(frame: Frame, clusters: 'all' | 'new', drawPart: (frame: Frame) => void): void {
  forEachPart(frame, clusters, () => {
    transformVertices(frame);
    drawPart(frame);
  });
}

function drawTriangles(frame: Frame): void {
  cullTriangles(frame);
  rasterTiny(frame);
  rasterSmall(frame);
  setUpLarge(frame);
  clipTriangles(frame);
  if (frame.variant.HAS_CUT_OUTS) {
    prepareCutOuts(frame);
    rasterCutOuts(frame);
  }
  splitTriangles(frame);
  rasterTiles(frame);
}

/** The lines and points of meshes. Long lines borrow the queues of edges, which have a sweep of their own. */
function drawMarks(frame: Frame): void {
  cullMarks(frame);
  rasterMarks(frame);
  clipEdges(frame);
  rasterMarkPieces(frame);
}

/** Depth and ids. */
function drawSamples(frame: Frame): void {
  if (frame.settings.cull !== 'both') drawTriangles(withCutOuts(frame));
  if (frame.totals.objectsWithMarks > 0) drawMarks(frame);
  if (frame.atomics === '64-bit') return;
  for (const samples of ['winners', 'ties'] as const) {
    planWork(frame);
    writeIds(frame, samples);
    writeSpanIds(frame, samples);
  }
}

function drawCaps(whole: Frame): void {
  const frame = forCaps(whole);
  frame.recorder.encoder.clearBuffer(frame.targets.capCoverage.buffer);
  planPart(frame, 'nextPart');
  setUpCaps(frame);
  splitTriangles(frame);
  rasterTiles(frame, capWriter(frame));
  mergeCaps(frame);
}

function drawFeatureLines(whole: Frame): void {
  const frame = withHiddenLines(whole);
  if (frame.cutEdgeCount > 0) addCuts(frame);
  forEachPart(frame, 'all', findFeatures);
  planPart(frame, 'nextPart');
  projectFeatures(frame);
  if (frame.variant.HAS_DASHES) chainFeatures(frame);
  drawFeatures(frame);
  rasterLines(frame);
}

function drawWires(frame: Frame): void {
  if (frame.settings.cull === 'both' && frame.settings.style !== 'wire') return;
  drawEdges(frame);
  clipEdges(frame);
  rasterLines(frame);
}
