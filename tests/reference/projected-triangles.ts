// Describes each triangle by functions that are linear on the screen, after Olano and Greer's
// homogeneous edge functions. They hold on both sides of the eye plane, so nothing is clipped.
//
// With h0, h1, h2 the vertices as homogeneous pixel coordinates (x, y, w), the ray through
// p = (x, y, 1) meets the triangle's plane at barycentric coordinates proportional to
// p . (h1 x h2), p . (h2 x h0), p . (h0 x h1). It hits the triangle, in front of the eye, where all
// three have the sign of h0 . (h1 x h2).

import { applyRow, identity, isMirroring, multiply, rowOf } from './matrices.ts';
import type { ReferenceObject, ReferenceScene } from './scene.ts';
import { add, cross, dot, length, scale, subtract, type Vector3, vectorAt } from './vectors.ts';

/** (a, b, c) stands for a x + b y + c, with x and y in pixels. */
export type ScreenFunction = Vector3;

export function valueAt(f: ScreenFunction, x: number, y: number): number {
  return f[0] * x + f[1] * y + f[2];
}

/** The most that the function changes over one pixel's distance. */
export function slopeOf(f: ScreenFunction): number {
  return Math.sqrt(f[0] * f[0] + f[1] * f[1]);
}

/** Columns and rows of pixels, the last ones included. */
interface PixelBox {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface ProjectedTriangle {
  object: number;
  triangle: number;
  /** Whether the cull mode keeps it. A triangle seen exactly edge-on is never drawn. */
  drawn: boolean;
  /** Its least altitude on the screen, in pixels. */
  thickness: number;
  /** The edges opposite vertices 0, 1, 2, then the near and far planes: it shows where none is negative. */
  bounds: ScreenFunction[];
  /** Dividing the three edge functions by this gives the barycentric coordinates. */
  edgeSum: ScreenFunction;
  /** Dividing this by `edgeSum` gives the depth beyond `leastDepth`. */
  depthExcess: ScreenFunction;
  /** The least depth of a vertex. */
  leastDepth: number;
  /** The least distance of a vertex from the origin of view space. */
  leastDistance: number;
  box: PixelBox;
}

export function depthAt(triangle: ProjectedTriangle, x: number, y: number): number {
  // Measuring from a vertex keeps a face of constant depth exact, so that ties are true ties.
  return triangle.leastDepth + valueAt(triangle.depthExcess, x, y) / valueAt(triangle.edgeSum, x, y);
}

/**
 * Yields, in the order of the scene, the triangles that may come within `margin` pixels of a pixel
 * centre, culled ones included. Those with a non-finite vertex or no area are left out.
 */
export function* projectTriangles(scene: ReferenceScene, margin: number): Generator<ProjectedTriangle> {
  for (const [object, source] of scene.objects.entries()) {
    const { positions, indices, transform = identity() } = source;
    const vertices = projectVertices(scene, source);
    // Pixel rows run downwards, so counter-clockwise is a negative determinant.
    const frontSign = isMirroring(transform) ? 1 : -1;

    for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
      const corners = vectorAt(indices, triangle);
      const screen = corners.map((vertex) => vectorAt(vertices.screen, vertex));
      const box = boundPixels(scene, screen, margin);
      if (!box || !hasFiniteArea(corners.map((vertex) => vectorAt(positions, vertex)))) continue;

      const [h0, h1, h2] = screen;
      const determinant = dot(h0, cross(h1, h2));
      const facing = Math.sign(determinant) * frontSign;
      const edges = [cross(h1, h2), cross(h2, h0), cross(h0, h1)].map((edge) =>
        scale(edge, determinant < 0 ? -1 : 1),
      );
      const interpolate = (value: (vertex: number) => number): ScreenFunction =>
        edges.map((edge, corner) => scale(edge, value(corners[corner]))).reduce(add);
      const leastDepth = Math.min(...corners.map((vertex) => vertices.depth[vertex]));
      const altitudeDivisor = Math.max(...edges.map((edge, i) => slopeOf(edge) * Math.abs(screen[i][2])));

      yield {
        object,
        triangle,
        drawn: { none: facing !== 0, back: facing > 0, front: facing < 0 }[scene.cull],
        thickness: determinant === 0 ? 0 : Math.abs(determinant) / altitudeDivisor,
        bounds: [
          ...edges,
          interpolate((vertex) => vertices.insideNear[vertex]),
          interpolate((vertex) => vertices.insideFar[vertex]),
        ],
        edgeSum: edges.reduce(add),
        depthExcess: interpolate((vertex) => vertices.depth[vertex] - leastDepth),
        leastDepth,
        leastDistance: Math.min(...corners.map((vertex) => vertices.distance[vertex])),
        box,
      };
    }
  }
}

/** Visits the centres in the triangle's box that are at most `margin` pixels outside each bound. */
export function forEachCentre(
  { box, bounds }: ProjectedTriangle,
  width: number,
  margin: number,
  visit: (pixel: number, x: number, y: number) => void,
): void {
  const widened = bounds.map((bound): ScreenFunction => add(bound, [0, 0, margin * slopeOf(bound)]));
  for (let row = box.top; row <= box.bottom; row++) {
    const y = row + 0.5;
    let { left, right } = box;
    for (const bound of widened) {
      // Two triangles get the same crossing for the edge they share, so no centre falls between them.
      const atLeftBorder = valueAt(bound, 0, y);
      const crossing = -atLeftBorder / bound[0] - 0.5;
      if (bound[0] > 0) left = Math.max(left, Math.ceil(crossing));
      else if (bound[0] < 0) right = Math.min(right, Math.floor(crossing));
      else if (atLeftBorder < 0) right = -1;
    }
    for (let column = left; column <= right; column++) visit(row * width + column, column + 0.5, y);
  }
}

interface ProjectedVertices {
  /** Homogeneous pixel coordinates x, y, w. */
  screen: Float64Array;
  /** Clip-space z. */
  insideNear: Float64Array;
  /** Clip-space w - z. */
  insideFar: Float64Array;
  depth: Float64Array;
  distance: Float64Array;
}

function projectVertices(
  { width, height, camera }: ReferenceScene,
  { positions, transform = identity() }: ReferenceObject,
): ProjectedVertices {
  const count = positions.length / 3;
  const vertices: ProjectedVertices = {
    screen: new Float64Array(3 * count),
    insideNear: new Float64Array(count),
    insideFar: new Float64Array(count),
    depth: new Float64Array(count),
    distance: new Float64Array(count),
  };
  const modelView = multiply(camera.view, transform);
  const [viewX, viewY, viewZ] = [0, 1, 2].map((row) => rowOf(modelView, row));
  const [clipX, clipY, clipZ, clipW] = [0, 1, 2, 3].map((row) => rowOf(camera.projection, row));
  // Far from the eye w and z agree in most of their digits: subtract the rows, not their values.
  const [a, b, c, d] = clipW.map((entry, column) => entry - clipZ[column]);

  for (let vertex = 0; vertex < count; vertex++) {
    const model = vectorAt(positions, vertex);
    const view: Vector3 = [applyRow(viewX, model), applyRow(viewY, model), applyRow(viewZ, model)];
    const w = applyRow(clipW, view);
    vertices.screen[3 * vertex] = ((w + applyRow(clipX, view)) * width) / 2;
    vertices.screen[3 * vertex + 1] = ((w - applyRow(clipY, view)) * height) / 2;
    vertices.screen[3 * vertex + 2] = w;
    vertices.insideNear[vertex] = applyRow(clipZ, view);
    vertices.insideFar[vertex] = applyRow([a, b, c, d], view);
    vertices.depth[vertex] = -view[2];
    vertices.distance[vertex] = length(view);
  }
  return vertices;
}

/** Judged in model space, where no transform has yet rounded a straight line into a sliver. */
function hasFiniteArea([a, b, c]: Vector3[]): boolean {
  const area = length(cross(subtract(b, a), subtract(c, a)));
  return area > 0 && area < Infinity;
}

function boundPixels(
  { width, height }: ReferenceScene,
  [a, b, c]: Vector3[],
  margin: number,
): PixelBox | undefined {
  if (Math.max(a[2], b[2], c[2]) <= 0) return undefined;
  // The image of a triangle that reaches the eye plane has no bounds.
  if (Math.min(a[2], b[2], c[2]) <= 0) return { left: 0, right: width - 1, top: 0, bottom: height - 1 };

  const first = (axis: number): number =>
    Math.max(0, Math.ceil(Math.min(a[axis] / a[2], b[axis] / b[2], c[axis] / c[2]) - margin - 0.5));
  const last = (axis: number, size: number): number =>
    Math.min(size - 1, Math.floor(Math.max(a[axis] / a[2], b[axis] / b[2], c[axis] / c[2]) + margin - 0.5));
  const box = { left: first(0), right: last(0, width), top: first(1), bottom: last(1, height) };
  return box.left <= box.right && box.top <= box.bottom ? box : undefined;
}
