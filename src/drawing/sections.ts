// Where planes cut an object: the lines, and the caps that close its solids.

import { vec3d } from 'wgpu-matrix';
import { clipPolygon } from '../clipping/sutherland-hodgman.ts';
import { type Segment, valueAt } from '../clipping/vertices.ts';
import type { DrawingSettings } from '../scene/drawing-options.ts';
import type { Vector4 } from '../viewing/matrix.ts';
import { chordOf, type Polygon } from './chord.ts';
import { convexPartsOf, type Knife, type Placement, project, regionOn } from './placement.ts';
import type { ScreenMesh } from './screen-mesh.ts';
import type { Pen, SegmentList } from './segments.ts';
import { type Point2, trapezoidsOf } from './trapezoids.ts';

/** The face that one plane cuts in one object. */
export interface Cap {
  placement: Placement;
  /** As the view has it. */
  plane: Vector4;
  /** Convex, in screen space. */
  polygons: Polygon[];
  /** In the world, before other planes clip it. */
  area: number;
}

/** Segments over the gaps that cracks leave in an outline: from each loose end to the nearest loose start. */
function bridgesOf(chords: Segment[]): Segment[] {
  const points = new Map<string, { point: number[]; surplus: number }>();
  for (const chord of chords) {
    chord.forEach((point, end) => {
      const entry = points.get(`${point}`) ?? { point, surplus: 0 };
      entry.surplus += end === 0 ? -1 : 1;
      points.set(`${point}`, entry);
    });
  }
  const [ends, starts] = [1, -1].map((sign) =>
    [...points.values()].flatMap(({ point, surplus }) => Array.from({ length: sign * surplus }, () => point)),
  );
  return ends.map((end) => {
    let nearest = 0;
    for (let i = 1; i < starts.length; i++) {
      if (vec3d.distanceSq(end, starts[i]) < vec3d.distanceSq(end, starts[nearest])) nearest = i;
    }
    return [end, starts.splice(nearest, 1)[0]];
  });
}

/** Convex polygons in the plane, that fill the chords. */
function fill(chords: Segment[], plane: Vector4): Polygon[] {
  const sizes = plane.slice(0, 3).map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const flattened = (point: number[]): Point2 => [point[u], point[v]];
  const lifted = (flat: Point2): number[] => {
    const point = [0, 0, 0];
    [point[u], point[v]] = flat;
    point[axis] = -valueAt(plane, point) / plane[axis];
    return point;
  };
  return trapezoidsOf(chords.map(([from, to]) => [flattened(from), flattened(to)])).map((corners) =>
    corners.map(lifted),
  );
}

function areaOf([a, b, c, d]: Polygon): number {
  return vec3d.length(vec3d.cross(vec3d.subtract(c, a), vec3d.subtract(d, b))) / 2;
}

/** Calls back with each triangle that the knife cuts, and the cut, directed by the triangle's winding. */
function forEachCut(
  placement: Placement,
  mesh: ScreenMesh,
  { plane }: Knife,
  visit: (triangle: number, chord: Segment) => void,
): void {
  const { bounds, corner } = placement.region;
  const bit = 1 << [...bounds, ...corner].indexOf(plane);
  const { outcodes } = mesh;
  const { indices, windings } = mesh.edges;
  for (let triangle = 0; triangle < windings.length; triangle++) {
    const first = outcodes[indices[3 * triangle]];
    const differences =
      (first ^ outcodes[indices[3 * triangle + 1]]) | (first ^ outcodes[indices[3 * triangle + 2]]);
    const chord = differences & bit ? chordOf(mesh.storedTriangle(triangle), plane) : undefined;
    if (chord) visit(triangle, windings[triangle] > 0 ? chord : [chord[1], chord[0]]);
  }
}

/** Adds the cut lines, with those where two caps meet, and returns the caps. */
export function addSections(
  list: SegmentList,
  placement: Placement,
  mesh: ScreenMesh,
  drawing: DrawingSettings,
): Cap[] {
  const { knives, screenFromStored, worldFromStored } = placement;
  const { closedShells, hasCracks, triangleShells } = mesh.edges;
  const pen: Pen | undefined = drawing.lines.cut && { placement, kind: 'cut', rounding: placement.rounding };

  return knives.flatMap((knife, i): Cap[] => {
    const region = regionOn(placement.region, knife.plane);
    const outline: Segment[] = [];
    forEachCut(placement, mesh, knife, (triangle, chord) => {
      if (pen) list.addClipped(pen, ...chord, region);
      if (drawing.cap && closedShells[triangleShells[triangle]]) outline.push(chord);
    });
    const whole = fill(hasCracks ? outline.concat(bridgesOf(outline)) : outline, knife.plane);

    for (const other of knives.slice(0, i)) {
      const seam = regionOn(placement.region, knife.plane, other.plane);
      for (const polygon of whole) {
        const chord = chordOf(polygon, other.plane);
        if (pen && chord) list.addClipped(pen, ...chord, seam);
      }
    }

    const polygons = convexPartsOf(region)
      .flatMap((planes) => whole.map((polygon) => clipPolygon(polygon, planes)))
      .filter((polygon) => polygon.length >= 3)
      .map((polygon) => polygon.map((point) => project(screenFromStored, point)));
    const area = whole.reduce(
      (sum, polygon) => sum + areaOf(polygon.map((point) => project(worldFromStored, point))),
      0,
    );
    return polygons.length > 0 ? [{ placement, plane: knife.inWorld, polygons, area }] : [];
  });
}
