import { clipEdges } from '../passes/clip-edges.ts';
import { clipTriangles } from '../passes/clip-triangles.ts';
import { cullClusters } from '../passes/cull-clusters.ts';
import { cullObjects } from '../passes/cull-objects.ts';
import { cullTriangles } from '../passes/cull-triangles.ts';
import { drawEdges } from '../passes/draw-edges.ts';
import type { Frame } from '../passes/frame.ts';
import { planPart } from '../passes/plan.ts';
import { rasterLines } from '../passes/raster-lines.ts';
import { rasterSmall } from '../passes/raster-small.ts';
import { rasterTiles } from '../passes/raster-tiles.ts';
import { resolve } from '../passes/resolve.ts';
import { splitTriangles } from '../passes/split-triangles.ts';
import { transformVertices } from '../passes/transform-vertices.ts';
import { writeIds } from '../passes/write-ids.ts';

/**
 * The frame. Its visible clusters are drawn in parts, which bounds both the queues and the length of a
 * submission. The last commands are left for the caller to submit.
 */
export function drawFrame(frame: Frame): void {
  const { settings, recorder, targets } = frame;
  targets.clearVisibility(recorder.encoder);
  cullObjects(frame);
  cullClusters(frame);

  inParts(frame, () => {
    transformVertices(frame);
    drawTriangles(frame);
  });

  // Lines are tested against the finished depth, so they take a second sweep.
  if (settings.style !== 'shaded') {
    recorder.encoder.clearBuffer(targets.ink.buffer);
    inParts(frame, () => {
      if (frame.parts > 1) transformVertices(frame);
      drawEdges(frame);
      clipEdges(frame);
      rasterLines(frame);
    });
  }

  resolve(frame);
}

function drawTriangles(frame: Frame): void {
  cullTriangles(frame);
  rasterSmall(frame);
  clipTriangles(frame);
  splitTriangles(frame);
  rasterTiles(frame, 'depth');
  if (frame.atomics === '32-bit') {
    writeIds(frame);
    rasterTiles(frame, 'ids');
  }
}

function inParts(frame: Frame, drawPart: () => void): void {
  for (let part = 0; part < frame.parts; part++) {
    if (part > 0) frame.recorder.submit();
    planPart(frame, part);
    drawPart();
  }
}
