import { buildPyramid } from '../passes/build-pyramid.ts';
import { changeCamera } from '../passes/change-camera.ts';
import { clipEdges } from '../passes/clip-edges.ts';
import { clipTriangles } from '../passes/clip-triangles.ts';
import { cullClusters } from '../passes/cull-clusters.ts';
import { cullNodes } from '../passes/cull-nodes.ts';
import { cullObjects } from '../passes/cull-objects.ts';
import { cullOccluded } from '../passes/cull-occluded.ts';
import { cullTriangles } from '../passes/cull-triangles.ts';
import { drawEdges } from '../passes/draw-edges.ts';
import type { Frame } from '../passes/frame.ts';
import { planPart, planWork } from '../passes/plan.ts';
import { rasterLines } from '../passes/raster-lines.ts';
import { rasterSmall } from '../passes/raster-small.ts';
import { rasterTiles } from '../passes/raster-tiles.ts';
import { rasterTiny } from '../passes/raster-tiny.ts';
import { resolve } from '../passes/resolve.ts';
import { setUpLarge } from '../passes/set-up-large.ts';
import { splitTriangles } from '../passes/split-triangles.ts';
import { transformVertices } from '../passes/transform-vertices.ts';
import { writeIds } from '../passes/write-ids.ts';
import { writeSpanIds } from '../passes/write-span-ids.ts';

/** The frame: one layer of one view. Its last commands are left for the caller to submit. */
export function drawFrame(frame: Frame): void {
  const culling = frame.cullingFrame ?? frame;
  clear(culling);
  cullNodes(culling);
  cullObjects(culling);
  cullClusters(culling);
  sweep(culling, 'all', drawTriangles);

  if (culling.testsOcclusion) {
    buildPyramid(culling);
    cullOccluded(culling);
    sweep(culling, 'new', drawTriangles);
  }

  if (culling !== frame) {
    clear(frame);
    changeCamera(frame);
    sweep(frame, 'all', drawTriangles);
  }

  // Lines are tested against the finished depth.
  if (frame.settings.style !== 'shaded') sweep(frame, 'all', drawLines);
  resolve(frame);
}

function clear({ recorder, targets, settings }: Frame): void {
  targets.clearVisibility(recorder.encoder);
  if (settings.usesInk) recorder.encoder.clearBuffer(targets.ink.buffer);
}

/**
 * Takes all visible clusters, or those added since the last sweep, in parts. That bounds both the queues
 * and the length of a submission.
 */
function sweep(frame: Frame, clusters: 'all' | 'new', drawPart: (frame: Frame) => void): void {
  for (let part = 0; part < frame.parts; part++) {
    if (part > 0) frame.recorder.submit();
    planPart(frame, part === 0 && clusters === 'all' ? 'firstPart' : 'nextPart');
    transformVertices(frame);
    drawPart(frame);
  }
}

function drawTriangles(frame: Frame): void {
  if (frame.settings.cull === 'both') return;
  cullTriangles(frame);
  rasterTiny(frame);
  rasterSmall(frame);
  setUpLarge(frame);
  clipTriangles(frame);
  splitTriangles(frame);
  rasterTiles(frame);
  if (frame.atomics === '64-bit') return;
  for (const samples of ['winners', 'ties'] as const) {
    planWork(frame);
    writeIds(frame, samples);
    writeSpanIds(frame, samples);
  }
}

function drawLines(frame: Frame): void {
  if (frame.settings.cull === 'both' && frame.settings.style !== 'wire') return;
  drawEdges(frame);
  clipEdges(frame);
  rasterLines(frame);
}
