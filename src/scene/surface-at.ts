import { vec3d } from 'wgpu-matrix';
import { badArgument } from '../arguments.ts';
import { holdsLinesAndPoints } from '../mesh/cluster.ts';
import { findTriangle } from '../mesh/cluster-search.ts';
import { type Clusters, cornersOf, type Geometry } from '../mesh/geometry.ts';
import { divided, mixed, unit, type Vector3, type Vector4 } from '../viewing/matrix.ts';
import { axesAcross, type Ray } from '../viewing/ray.ts';
import { imageOf, isMirroring, type Transform } from './node-transform.ts';
import type { ObjectState } from './object-slots.ts';

/** A place on a triangle. */
export interface SurfacePoint {
  /** The weights of the triangle's corners, in the source's order. They sum to 1. */
  barycentrics: Vector3;
  /** In the world. */
  point: Vector3;
  /** In the world, of unit length, on the triangle's front. */
  normal: Vector3;
}

const AXES = [0, 1, 2];

function relativeTo(point: Vector3, corners: Vector4[]): number[][] {
  return corners.map((corner) => AXES.map((axis) => corner[axis] - point[axis] * corner[3]));
}

function seenAlong(ray: Ray, corners: Vector4[]): number[][] {
  const across = axesAcross(ray.direction);
  return relativeTo(ray.origin, corners).map((corner) => across.map((axis) => vec3d.dot(axis, corner)));
}

/** Seen along the ray, a corner's weight is the area between the ray and the opposite edge. */
function weightsAlong(ray: Ray, corners: Vector4[]): Vector3 {
  const flat = seenAlong(ray, corners);
  return AXES.map((corner) => {
    const [from, to] = [flat[(corner + 1) % 3], flat[(corner + 2) % 3]];
    return from[0] * to[1] - from[1] * to[0];
  }) as Vector3;
}

function clampedIntoTriangle(weights: Vector3): Vector3 {
  const sign = Math.sign(weights[0] + weights[1] + weights[2]);
  const clamped = weights.map((weight) => Math.max(0, sign * weight));
  const sum = clamped[0] + clamped[1] + clamped[2];
  // Seen edge-on, no point of the triangle has a better claim than another.
  return clamped.map((weight) => (sum > 0 ? weight / sum : 1 / 3)) as Vector3;
}

/** From homogeneous corners, so that it holds where one has gone beyond infinity. */
function windingNormal(point: Vector3, corners: Vector4[]): ArrayLike<number> {
  const spokes = relativeTo(point, corners);
  const normal = [0, 0, 0];
  corners.forEach(([, , , w], corner) => {
    vec3d.addScaled(normal, vec3d.cross(spokes[(corner + 1) % 3], spokes[(corner + 2) % 3]), w, normal);
  });
  return normal;
}

/** As `surfaceAt`, of a triangle given by its corners before the transform. */
export function surfaceOfCorners(sourceCorners: Vector3[], transform: Transform, ray: Ray): SurfacePoint {
  const corners = sourceCorners.map((corner) => imageOf(transform, ...corner));
  const barycentrics = clampedIntoTriangle(weightsAlong(ray, corners));
  const blend = (axis: number): number =>
    vec3d.dot(
      barycentrics,
      corners.map((corner) => corner[axis]),
    );
  const point = AXES.map((axis) => blend(axis) / blend(3)) as Vector3;
  const side = isMirroring(transform) ? -1 : 1;
  const normal = unit(vec3d.scale(windingNormal(point, corners), side));
  const hasArea = normal.every(Number.isFinite);
  return { barycentrics, point, normal: hasArea ? normal : unit(vec3d.negate(ray.direction)) };
}

/** The place on a line or point that is nearest to the ray's line. It faces the viewer. */
function nearestOnLineOrPoint(sourceCorners: Vector3[], transform: Transform, ray: Ray): SurfacePoint {
  const ends = sourceCorners.slice(0, 2).map((corner) => imageOf(transform, ...corner));
  const [start, end] = seenAlong(ray, ends);
  const [x, y] = [end[0] - start[0], end[1] - start[1]];
  const share = Math.min(Math.max(-(start[0] * x + start[1] * y) / (x * x + y * y) || 0, 0), 1);
  return {
    barycentrics: [1 - share, share, 0],
    point: divided(mixed(ends[0], 1 - share, ends[1], share)),
    normal: unit(vec3d.negate(ray.direction)),
  };
}

/** Triangle t of cluster c. */
export interface DrawnTriangle {
  clusters: Clusters;
  c: number;
  t: number;
}

/**
 * Where the ray's line meets the plane of a source triangle, moved into the triangle if it lies outside.
 * The numbers after those of the triangles stand for lines and points. A baked mesh may not have fetched that
 * triangle, so for it the one that was `drawn` stands in. Where the picture is exact, they are the same.
 */
export function surfaceAt(
  { mesh, transform }: ObjectState,
  triangle: number,
  ray: Ray,
  drawn?: DrawnTriangle,
): SurfacePoint {
  const { geometry } = mesh;
  const { clusters, c, t } = geometry.pages && drawn ? drawn : sourceTriangleIn(geometry, triangle);
  const surfaceOf = holdsLinesAndPoints(clusters.descriptorOf(c)) ? nearestOnLineOrPoint : surfaceOfCorners;
  return surfaceOf(cornersOf(clusters, c, t, geometry.offset), transform, ray);
}

function sourceTriangleIn(
  { exact, linesAndPoints, sourceTriangleCount }: Geometry,
  triangle: number,
): DrawnTriangle {
  const clusters = triangle < sourceTriangleCount ? exact : linesAndPoints;
  const place = findTriangle(clusters, triangle);
  if (!place) throw badArgument(`the mesh does not draw a triangle ${triangle}`);
  return { clusters, c: place[0], t: place[1] };
}
