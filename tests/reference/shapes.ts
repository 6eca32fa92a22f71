// Welded meshes centred on the origin, counter-clockwise when seen from outside.

import { Random } from './random.ts';
import type { Shape } from './scene.ts';
import { add, normalize, scale, type Vector3 } from './vectors.ts';

/** Triangles that share no vertices: every three corners make one. */
export function separateTriangles(corners: readonly Vector3[]): Shape {
  return toShape(corners, [...corners.keys()]);
}

/**
 * A closed sphere of 20 * 4^subdivisions triangles. `bumpiness` moves each vertex along its radius by
 * up to that share of it; below 1, all of the surface stays in sight of the centre.
 */
export function icosphere({ subdivisions = 2, radius = 1, bumpiness = 0, seed = 0 } = {}): Shape {
  const golden = (1 + Math.sqrt(5)) / 2;
  const rectangle = [
    [-1, golden],
    [1, golden],
    [-1, -golden],
    [1, -golden],
  ];
  const directions = [
    ...rectangle.map(([short, long]) => normalize([short, long, 0])),
    ...rectangle.map(([short, long]) => normalize([0, short, long])),
    ...rectangle.map(([short, long]) => normalize([long, 0, short])),
  ];
  // biome-ignore format: five faces a row, from the cap round vertex 0 to the cap round vertex 3
  let faces: Vector3[] = [
    [0, 11, 5], [0, 5, 1], [0, 1, 7], [0, 7, 10], [0, 10, 11],
    [1, 5, 9], [5, 11, 4], [11, 10, 2], [10, 7, 6], [7, 1, 8],
    [4, 9, 5], [2, 4, 11], [6, 2, 10], [8, 6, 7], [9, 8, 1],
    [3, 9, 4], [3, 4, 2], [3, 2, 6], [3, 6, 8], [3, 8, 9],
  ];
  for (let level = 0; level < subdivisions; level++) faces = subdivide(faces, directions);

  const random = new Random(seed);
  const points = directions.map((unit) => scale(unit, radius * (1 + random.between(-bumpiness, bumpiness))));
  return toShape(points, faces.flat());
}

/** Splits each face in four, and appends the new vertices to `directions`. */
function subdivide(faces: Vector3[], directions: Vector3[]): Vector3[] {
  const vertexCount = directions.length;
  const midpoints = new Map<number, number>();
  const midpoint = (a: number, b: number): number => {
    const edge = Math.min(a, b) * vertexCount + Math.max(a, b);
    const vertex = midpoints.get(edge) ?? directions.push(normalize(add(directions[a], directions[b]))) - 1;
    midpoints.set(edge, vertex);
    return vertex;
  };
  return faces.flatMap(([a, b, c]): Vector3[] => {
    const [ab, bc, ca] = [midpoint(a, b), midpoint(b, c), midpoint(c, a)];
    return [
      [a, ab, ca],
      [b, bc, ab],
      [c, ca, bc],
      [ab, bc, ca],
    ];
  });
}

/** A closed box of 8 vertices and 12 triangles. */
export function box(size: Vector3 = [2, 2, 2]): Shape {
  const corners = Array.from({ length: 8 }, (_, bits): Vector3 => {
    const along = (axis: number): number => (((bits >> axis) & 1) - 0.5) * size[axis];
    return [along(0), along(1), along(2)];
  });
  const sides = [
    splitQuad(0, 4, 6, 2),
    splitQuad(1, 3, 7, 5),
    splitQuad(0, 1, 5, 4),
    splitQuad(2, 6, 7, 3),
    splitQuad(0, 2, 3, 1),
    splitQuad(4, 5, 7, 6),
  ];
  return toShape(corners, sides.flat());
}

/** A closed torus round the z axis, of 2 * segments * tubeSegments triangles. */
export function torus({ radius = 1, tubeRadius = 0.4, segments = 32, tubeSegments = 16 } = {}): Shape {
  const points = tabulate(segments, tubeSegments, (column, row): Vector3 => {
    const roundAxis = (2 * Math.PI * column) / segments;
    const roundTube = (2 * Math.PI * row) / tubeSegments;
    const fromAxis = radius + tubeRadius * Math.cos(roundTube);
    return [fromAxis * Math.cos(roundAxis), fromAxis * Math.sin(roundAxis), tubeRadius * Math.sin(roundTube)];
  });
  const vertexAt = (column: number, row: number): number =>
    (row % tubeSegments) * segments + (column % segments);
  return toShape(points, gridIndices(segments, tubeSegments, vertexAt));
}

/** A rectangle in the plane z = 0 that faces +z, of 2 * columns * rows triangles. */
export function planeGrid({ width = 2, height = 2, columns = 8, rows = 8 } = {}): Shape {
  const points = tabulate(
    columns + 1,
    rows + 1,
    (column, row): Vector3 => [(column / columns - 0.5) * width, (row / rows - 0.5) * height, 0],
  );
  const vertexAt = (column: number, row: number): number => row * (columns + 1) + column;
  return toShape(points, gridIndices(columns, rows, vertexAt));
}

function gridIndices(
  columns: number,
  rows: number,
  vertexAt: (column: number, row: number) => number,
): number[] {
  return tabulate(columns, rows, (i, j) =>
    splitQuad(vertexAt(i, j), vertexAt(i + 1, j), vertexAt(i + 1, j + 1), vertexAt(i, j + 1)),
  ).flat();
}

function tabulate<T>(columns: number, rows: number, entry: (column: number, row: number) => T): T[] {
  return Array.from({ length: columns * rows }, (_, i) => entry(i % columns, Math.floor(i / columns)));
}

function splitQuad(a: number, b: number, c: number, d: number): number[] {
  return [a, b, c, a, c, d];
}

function toShape(points: readonly Vector3[], indices: number[]): Shape {
  return { positions: new Float32Array(points.flat()), indices: new Uint32Array(indices) };
}
