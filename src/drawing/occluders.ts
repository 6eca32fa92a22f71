// The surfaces that can hide a line, as triangles in screen space.

import { mat4d } from 'wgpu-matrix';
import { clipPolygon } from '../clipping/sutherland-hodgman.ts';
import { numbersBelow } from '../mesh/arrays.ts';
import { CLUSTER_SINGLE_SIDED } from '../mesh/layout.ts';
import type { Polygon } from '../mesh/sections/chord.ts';
import { convexCellsOf } from '../mesh/sections/region.ts';
import { type Placement, project } from './placement.ts';
import { Probe } from './probe.ts';
import { ScreenMesh } from './screen-mesh.ts';
import type { VectorView } from './view.ts';

/** The sign of `twiceAreaOf` the triangles that are left out. */
const CULLED_SIGNS = { none: 0, back: 1, front: -1, both: 0 };

/** Its multiples spread evenly over 0 to 1, in any number. */
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

const THIN_PIXELS = 0.25;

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

/** How z changes along x and along y in a triangle's plane. */
export function slopesOf(points: ArrayLike<number>, a: number, b: number, c: number): [number, number] {
  const twiceArea = twiceAreaOf(points, a, b, c);
  const riseToB = points[b + 2] - points[a + 2];
  const riseToC = points[c + 2] - points[a + 2];
  return [
    (riseToB * (points[c + 1] - points[a + 1]) - riseToC * (points[b + 1] - points[a + 1])) / twiceArea,
    (riseToC * (points[b] - points[a]) - riseToB * (points[c] - points[a])) / twiceArea,
  ];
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

/** Returns a function that gives, for a cluster, the sign of `twiceAreaOf` its culled triangles, or 0. */
export function cullingOf(
  placement: Placement,
  { cull, singleSidedCull }: VectorView,
): (cluster: number) => number {
  const mirroring = mat4d.determinant(placement.worldFromStored) < 0 ? -1 : 1;
  const { exact } = placement.object.mesh.geometry;
  return (cluster) => {
    const isSingleSided = (exact.descriptorOf(cluster) & CLUSTER_SINGLE_SIDED) !== 0;
    return mirroring * CULLED_SIGNS[cull === 'none' && isSingleSided ? singleSidedCull : cull];
  };
}

/**
 * The triangles by their width on the screen, widest first, and in no order among those of like width: in a row, each
 * would hide only a little more of the same lines. The thinnest come last, side by side, so that their stretches join.
 */
function widestFirst({ points, edges: { indices } }: ScreenMesh): Uint32Array {
  const keys = Float64Array.from({ length: indices.length / 3 }, (_, triangle) => {
    const [a, b, c] = [0, 1, 2].map((corner) => 3 * indices[3 * triangle + corner]);
    const sideOf = (from: number, to: number): number =>
      Math.hypot(points[to] - points[from], points[to + 1] - points[from + 1]);
    const width = Math.abs(twiceAreaOf(points, a, b, c)) / Math.max(sideOf(a, b), sideOf(b, c), sideOf(c, a));
    return width > THIN_PIXELS
      ? Math.floor(Math.log2(width / THIN_PIXELS)) + ((triangle * GOLDEN_SHARE) % 1)
      : -1;
  });
  return numbersBelow(keys.length).sort((a, b) => keys[b] - keys[a] || a - b);
}

/** Sends what is left of an object's triangles after clipping and culling: nearer clusters first, unless it `hasSlivers`. */
export function sendOccluders(
  placement: Placement,
  view: VectorView,
  sink: OccluderSink,
  hasSlivers = false,
): void {
  if (view.cull === 'both') return;
  const mesh = new ScreenMesh(placement);
  const { indices, clusterStarts } = mesh.edges;
  const cells = convexCellsOf(placement.region);
  const culledSignOf = cullingOf(placement, view);
  let culledSign = 0;
  const send: OccluderSink['triangle'] = (points, a, b, c) => {
    if (culledSign === 0 || culledSign * twiceAreaOf(points, a, b, c) < 0) sink.triangle(points, a, b, c);
  };

  function sendTriangle(triangle: number): void {
    const a = indices[3 * triangle];
    const b = indices[3 * triangle + 1];
    const c = indices[3 * triangle + 2];
    const fate = mesh.fateOf(a, b, c);
    if (fate === 'nothing') return;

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

  if (hasSlivers && sink.enter(undefined)) {
    const culledSigns = new Int8Array(indices.length / 3);
    for (let cluster = 0; cluster + 1 < clusterStarts.length; cluster++)
      culledSigns.fill(culledSignOf(cluster), clusterStarts[cluster], clusterStarts[cluster + 1]);
    for (const triangle of widestFirst(mesh)) {
      culledSign = culledSigns[triangle];
      sendTriangle(triangle);
    }
    return;
  }

  const isInView = (vertex: number): boolean => mesh.fateOf(vertex, vertex, vertex) === 'whole';
  const clusters = Array.from({ length: clusterStarts.length - 1 }, (_, cluster) => {
    const box = boxOfCluster(mesh, isInView, cluster);
    return { cluster, box, nearest: box?.minZ ?? -Number.MAX_VALUE };
  }).sort((a, b) => a.nearest - b.nearest);
  for (const { cluster, box } of clusters) {
    if (!sink.enter(box)) continue;
    culledSign = culledSignOf(cluster);
    for (let triangle = clusterStarts[cluster]; triangle < clusterStarts[cluster + 1]; triangle++)
      sendTriangle(triangle);
  }
}
