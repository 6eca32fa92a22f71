// Where planes cut a mesh: the lines, and the caps that close its solids.

import { vec3d } from 'wgpu-matrix';
import { clipSegment } from '../../clipping/liang-barsky.ts';
import { clipPolygon } from '../../clipping/sutherland-hodgman.ts';
import { type Segment, valueAt } from '../../clipping/vertices.ts';
import type { Vector4 } from '../../viewing/matrix.ts';
import { edgesOf } from '../edges/mesh-edges.ts';
import type { Geometry } from '../geometry.ts';
import { chordOf, type Polygon } from './chord.ts';
import { convexCellsOf, type Region, regionOn } from './region.ts';
import { type Point2, trapezoidsOf } from './trapezoids.ts';

/** The face that one plane cuts. */
export interface CutFace {
  /** The plane's place among those given. */
  knife: number;
  /** Convex. */
  polygons: Polygon[];
  /** In the world, before other planes clip it. Where faces overlap, as those of nested solids do, the smaller shows. */
  area: number;
}

/** In the mesh's stored coordinates. */
export interface Section {
  /** With those along which two caps meet. */
  lines: Segment[];
  faces: CutFace[];
}

export interface SectionOrder {
  geometry: Geometry;
  worldFromStored: Float64Array;
  region: Region;
  /** Those that are not among the region's are passed over. */
  planes: Vector4[];
  wantsCaps: boolean;
}

/** Directed by each triangle's winding. */
function cutsOf(geometry: Geometry, plane: Vector4): { chord: Segment; isOfSolid: boolean }[] {
  const { exact } = geometry;
  const { clusterStarts, positions, indices, windings, closedShells, triangleShells } = edgesOf(geometry);
  const steepness = Math.hypot(plane[0], plane[1], plane[2]);
  const pointAt = (values: Float32Array, at: number): number[] => [
    values[at],
    values[at + 1],
    values[at + 2],
  ];
  const cuts = [];
  for (let c = 0; c < exact.count; c++) {
    const sphere = exact.sphereOf(c);
    if (Math.abs(valueAt(plane, pointAt(sphere, 0))) > steepness * sphere[3]) continue;
    for (let t = clusterStarts[c]; t < clusterStarts[c + 1]; t++) {
      const chord = chordOf(
        [0, 1, 2].map((corner) => pointAt(positions, 3 * indices[3 * t + corner])),
        plane,
      );
      if (windings[t] < 0) chord?.reverse();
      if (chord)
        cuts.push({
          chord,
          isOfSolid: closedShells[triangleShells[t]] === 1 || !!geometry.pages?.isCrackedSolid,
        });
    }
  }
  return cuts;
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

/** Trapezoids in the plane. */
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

function areaInWorld(trapezoid: Polygon, worldFromStored: Float64Array): number {
  const [a, b, c, d] = trapezoid.map((point) => vec3d.transformMat4(point, worldFromStored));
  return vec3d.length(vec3d.cross(vec3d.subtract(c, a), vec3d.subtract(d, b))) / 2;
}

function within(region: Region, chords: (Segment | undefined)[]): Segment[] {
  return convexCellsOf(region)
    .flatMap((planes) =>
      chords.map((chord) => (chord && planes.length > 0 ? clipSegment(...chord, planes) : chord)),
    )
    .filter((chord) => chord !== undefined);
}

export function sectionOf({ geometry, worldFromStored, region, planes, wantsCaps }: SectionOrder): Section {
  const cutting = planes.filter((plane) => region.bounds.includes(plane) || region.corner.includes(plane));
  const sections = cutting.map((plane, i): Section => {
    const surface = regionOn(region, plane);
    const cuts = cutsOf(geometry, plane);
    const outline = cuts.flatMap(({ chord, isOfSolid }) => (wantsCaps && isOfSolid ? [chord] : []));
    const hasCracks = edgesOf(geometry).hasCracks || geometry.pages?.isCrackedSolid;
    const whole = fill(hasCracks ? outline.concat(bridgesOf(outline)) : outline, plane);
    const seams = cutting.slice(0, i).flatMap((other) =>
      within(
        regionOn(region, plane, other),
        whole.map((polygon) => chordOf(polygon, other)),
      ),
    );
    const polygons = convexCellsOf(surface)
      .flatMap((bounds) => whole.map((polygon) => clipPolygon(polygon, bounds)))
      .filter((polygon) => polygon.length >= 3);
    const area = whole.reduce((sum, trapezoid) => sum + areaInWorld(trapezoid, worldFromStored), 0);
    return {
      lines: [
        ...within(
          surface,
          cuts.map(({ chord }) => chord),
        ),
        ...seams,
      ],
      faces: polygons.length > 0 ? [{ knife: planes.indexOf(plane), polygons, area }] : [],
    };
  });
  return { lines: sections.flatMap(({ lines }) => lines), faces: sections.flatMap(({ faces }) => faces) };
}
