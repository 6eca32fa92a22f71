import { vec3d } from 'wgpu-matrix';
import { cornerVertex } from '../mesh/cluster.ts';
import {
  creaseCosineOf,
  EDGE_BORDER,
  EDGE_MATERIAL,
  EDGE_OPPOSED,
  isCrease,
  type MeshEdges,
} from '../mesh/edges/mesh-edges.ts';
import { clusterTriangles } from '../mesh/geometry.ts';
import type { DrawingSettings, LineClass } from '../render/options/drawing-options.ts';
import { row, type Vector4 } from '../viewing/matrix.ts';
import type { Placement } from './placement.ts';
import { ScreenMesh } from './screen-mesh.ts';
import { type Pen, RESOLUTION_PIXELS, type SegmentList } from './segments.ts';

/** Below this sine, a triangle is seen edge-on. */
const EDGE_ON_SINE = 1e-6;

/** The homogeneous point that has no image: the one where x w, y w and w all vanish. */
function eyeOf(screenFromStored: Float64Array): Vector4 {
  return [0, 1, 2, 3].map((column) => {
    const [x, y, w] = [0, 1, 3].map((i) => row(screenFromStored, i).toSpliced(column, 1));
    return (column % 2 ? -1 : 1) * vec3d.dot(x, vec3d.cross(y, w));
  }) as Vector4;
}

/**
 * 1 or -1 for each triangle by the side that it shows, and 0 if it is edge-on. Such a one has a silhouette on
 * both sides, since either may be the nearer.
 */
function facingsOf({ positions, indices, normals }: MeshEdges, eye: Vector4): Int8Array {
  const facings = new Int8Array(indices.length / 3);
  for (let at = 0; at < indices.length; at += 3) {
    const corner = 3 * indices[at];
    const x = eye[0] - eye[3] * positions[corner];
    const y = eye[1] - eye[3] * positions[corner + 1];
    const z = eye[2] - eye[3] * positions[corner + 2];
    const along = normals[at] * x + normals[at + 1] * y + normals[at + 2] * z;
    if (along * along > EDGE_ON_SINE ** 2 * (x * x + y * y + z * z)) facings[at / 3] = Math.sign(along);
  }
  return facings;
}

/** Adds the lines that the mesh itself has. As with a border, no surface lies beyond them. */
export function addOwnLines(list: SegmentList, placement: Placement, drawing: DrawingSettings): void {
  const { linesAndPoints } = placement.object.mesh.geometry;
  if (!drawing.lines.border) return;
  const pen: Pen = { placement, kind: 'border', rounding: placement.rounding };
  for (let c = 0; c < linesAndPoints.count; c++) {
    const { positions, triangleWords } = clusterTriangles(linesAndPoints, c);
    for (const word of triangleWords) {
      const [from, to] = [0, 1].map((corner) => 3 * cornerVertex(word, corner));
      list.addClipped(
        pen,
        [...positions.subarray(from, from + 3)],
        [...positions.subarray(to, to + 3)],
        placement.region,
      );
    }
  }
}

/** Adds the silhouettes, borders, creases and borders between materials. `onEndOn` hears of those last that are dots. */
export function addFeatureLines(
  list: SegmentList,
  placement: Placement,
  drawing: DrawingSettings,
  onEndOn?: (x: number, y: number) => void,
): void {
  const mesh = new ScreenMesh(placement);
  const { edges, points } = mesh;
  const { ends, faces, flags } = edges;
  const facings = facingsOf(edges, eyeOf(placement.screenFromStored));
  const creaseCosine = creaseCosineOf(drawing.creaseAngleDegrees);
  const { silhouette, border, crease, material } = drawing.lines;

  const classOf = (edge: number): LineClass | undefined => {
    const sense = flags[edge] & EDGE_OPPOSED ? -1 : 1;
    if (silhouette && facings[faces[2 * edge]] !== sense * facings[faces[2 * edge + 1]]) return 'silhouette';
    if (border && flags[edge] & EDGE_BORDER) return 'border';
    if (crease && isCrease(edges, edge, creaseCosine)) return 'crease';
    return material && flags[edge] & EDGE_MATERIAL ? 'material' : undefined;
  };

  for (let edge = 0; edge < edges.edgeCount; edge++) {
    const a = ends[2 * edge];
    const b = ends[2 * edge + 1];
    if (onEndOn && flags[edge] & EDGE_MATERIAL) {
      const [x, y] = [points[3 * a], points[3 * a + 1]];
      if (Math.hypot(points[3 * b] - x, points[3 * b + 1] - y) < RESOLUTION_PIXELS) onEndOn(x, y);
    }
    const kind = classOf(edge);
    if (!kind) continue;
    const pen: Pen = { placement, kind, rounding: mesh.roundingOf(a, b, b) };
    const fate = mesh.fateOf(a, b, b);
    if (fate === 'whole') list.add(pen, points, 3 * a, 3 * b);
    if (fate === 'some') list.addClipped(pen, mesh.stored(a), mesh.stored(b), placement.region);
  }
}
