import cullMarks from '../../shaders/cull-marks.wgsl';
import rasterMarkPieces from '../../shaders/raster-mark-pieces.wgsl';
import rasterMarks from '../../shaders/raster-marks.wgsl';
import { clipEdges } from './clip-edges.ts';
import { drain, drainByPage, type Frame } from './frame.ts';
import { planWork } from './plan.ts';
import { sampleWriter } from './variants.ts';

/** The lines and points of meshes. Long lines borrow the queues of edges, which have a sweep of their own. */
export function drawMarks(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [cullMarks] });
  planWork(frame);
  drain(frame, 'shortMarks', { shaders: [rasterMarks, ...sampleWriter(frame)] });
  clipEdges(frame);
  drain(frame, 'linePieces', { shaders: [rasterMarkPieces, ...sampleWriter(frame)] });
}
