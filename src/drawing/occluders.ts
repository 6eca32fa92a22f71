// The surfaces that can hide a line, as triangles in screen space.

import { mat4d } from 'wgpu-matrix';
import { clipPolygon } from '../clipping/sutherland-hodgman.ts';
import { CLUSTER_SINGLE_SIDED } from '../mesh/layout.ts';
import type { Polygon } from '../mesh/sections/chord.ts';
import { convexCellsOf } from '../mesh/sections/region.ts';
import { type Placement, project } from './placement.ts';
import { Probe } from './probe.ts';
import { ScreenMesh } from './screen-mesh.ts';
import type { VectorView } from './view.ts';

/** The sign of `twiceAreaOf` the triangles that are left out. */
const CULLED_SIGNS = { none: 0, back: 1, front: -1, both: 0 };

export interface OccluderSink {
  /** Is set to the rounding of each triangle before it comes. */
  rounding: number;
  /** Announces the box of the triangles that follow, or that it is unknown. Returns whether they are wanted. */
  enter(box: Probe | undefined): boolean;
  /** The corners are at `points[a]`, `points[b]` and `points[c]`. */
  triangle(points: ArrayLike<number>, a: number, b: number, c: number): void;
}

/** Positive if the corners run clockwise on the screen. */
export function twiceAreaOf(points: ArrayLike<number>, a: number, b: number, c: number): number {
  return (
    (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
    (points[b + 1] - points[a + 1]) * (points[c] - points[a])
  );
}

export function sendPolygon(polygon: Polygon, send: OccluderSink['triangle']): void {
  const points = new Float64Array(polygon.flat());
  for (let at = 6; at < points.length; at += 3) send(points, 0, at - 3, at);
}

/** Undefined if the cluster has vertices whose place on the screen may mean nothing. */
function boxOfCluster(
  { edges, points }: ScreenMesh,
  isInView: (vertex: number) => boolean,
  cluster: number,
): Probe | undefined {
  const { indices, clusterStarts } = edges;
  const box = new Probe();
  box.minX = box.minY = box.minZ = Infinity;
  box.maxX = box.maxY = -Infinity;
  for (let corner = 3 * clusterStarts[cluster]; corner < 3 * clusterStarts[cluster + 1]; corner++) {
    if (!isInView(indices[corner])) return undefined;
    const at = 3 * indices[corner];
    if (points[at] < box.minX) box.minX = points[at];
    if (points[at] > box.maxX) box.maxX = points[at];
    if (points[at + 1] < box.minY) box.minY = points[at + 1];
    if (points[at + 1] > box.maxY) box.maxY = points[at + 1];
    if (points[at + 2] < box.minZ) box.minZ = points[at + 2];
  }
  return box;
}

/** Sends what is left of an object's triangles after clipping and culling, nearer clusters first. */
export function sendOccluders(
  placement: Placement,
  { cull, singleSidedCull }: VectorView,
  sink: OccluderSink,
): void {
  if (cull === 'both') return;
  const mesh = new ScreenMesh(placement);
  const { indices, clusterStarts } = mesh.edges;
  const cells = convexCellsOf(placement.region);
  const mirroring = mat4d.determinant(placement.worldFromStored) < 0 ? -1 : 1;
  const { exact } = placement.object.mesh.geometry;
  let culledSign = 0;
  const send: OccluderSink['triangle'] = (points, a, b, c) => {
    if (culledSign === 0 || culledSign * twiceAreaOf(points, a, b, c) < 0) sink.triangle(points, a, b, c);
  };

  const isInView = (vertex: number): boolean => mesh.fateOf(vertex, vertex, vertex) === 'whole';
  const clusters = Array.from({ length: clusterStarts.length - 1 }, (_, cluster) => {
    const box = boxOfCluster(mesh, isInView, cluster);
    return { cluster, box, nearest: box?.minZ ?? -Number.MAX_VALUE };
  });
  for (const { cluster, box } of clusters.sort((a, b) => a.nearest - b.nearest)) {
    if (!sink.enter(box)) continue;
    const isSingleSided = (exact.descriptorOf(cluster) & CLUSTER_SINGLE_SIDED) !== 0;
    culledSign = mirroring * CULLED_SIGNS[cull === 'none' && isSingleSided ? singleSidedCull : cull];
    for (let triangle = clusterStarts[cluster]; triangle < clusterStarts[cluster + 1]; triangle++) {
      const a = indices[3 * triangle];
      const b = indices[3 * triangle + 1];
      const c = indices[3 * triangle + 2];
      const fate = mesh.fateOf(a, b, c);
      if (fate === 'nothing') continue;

      sink.rounding = mesh.roundingOf(a, b, c);
      if (fate === 'whole') send(mesh.points, 3 * a, 3 * b, 3 * c);
      else
        for (const planes of cells) {
          const polygon = clipPolygon(mesh.storedTriangle(triangle), planes);
          sendPolygon(
            polygon.map((point) => project(placement.screenFromStored, point)),
            send,
          );
        }
    }
  }
}
