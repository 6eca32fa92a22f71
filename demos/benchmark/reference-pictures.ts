// Pictures in which the triangle of each pixel follows from geometry alone, so any GPU must give the same ids.

import { type Camera, lookAt, orthographic, perspective } from 'zmin';
import { randomNumbers } from './random.ts';

/** A power of two, so that projecting a flat picture rounds nothing. */
export const SIDE = 128;
export const EMPTY = -1;
/** Stands for a pixel so near an edge that snapping may give it to either side. */
export const UNDECIDED = -2;

export interface ReferencePicture {
  /** Three corners a triangle. */
  positions: number[];
  camera: Camera;
  /** The triangle of each pixel, by rows from the top. */
  expected: Int32Array;
}

/** In pixels, with y down. */
type Corner = readonly [x: number, y: number];
type Triangle = readonly [Corner, Corner, Corner];

/** Twice the signed area. Corners are whole sixteenths of a pixel, so doubles hold it exactly. */
function cross([ax, ay]: Corner, [bx, by]: Corner, [x, y]: Corner): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}

/** A point on an edge belongs to the triangle for which that is a top or a left edge. */
function isInside(from: Corner, to: Corner, point: Corner): boolean {
  return (cross(from, to, point) || from[1] - to[1] || to[0] - from[0]) > 0;
}

function paint(expected: Int32Array, triangle: Triangle, id: number): void {
  const [a, b, c] = cross(...triangle) > 0 ? triangle : triangle.toReversed();
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => [
    Math.max(0, Math.floor(Math.min(a[axis], b[axis], c[axis]))),
    Math.min(SIDE, Math.max(a[axis], b[axis], c[axis])),
  ]);
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const centre: Corner = [x + 0.5, y + 0.5];
      if (isInside(a, b, centre) && isInside(b, c, centre) && isInside(c, a, centre))
        expected[y * SIDE + x] = id;
    }
  }
}

/** Triangles that face the camera. With a `depthStep`, each lies before the one that came before it. */
function flatPicture(triangles: Triangle[], depthStep = 0): ReferencePicture {
  const expected = new Int32Array(SIDE ** 2).fill(EMPTY);
  for (const [id, triangle] of triangles.entries()) paint(expected, triangle, id);
  return {
    positions: triangles.flatMap((triangle, id) =>
      triangle.flatMap(([x, y]) => [x, SIDE - y, id * depthStep]),
    ),
    camera: {
      view: lookAt([0, 0, 64], [0, 0, 0], [0, 1, 0]),
      projection: orthographic({ left: 0, right: SIDE, bottom: 0, top: SIDE, near: 0, far: 128 }),
    },
    expected,
  };
}

/** A sheet without gaps or overlaps, whose corners stray from a square grid by a `step` or by none. */
function sheet(cellPixels: number, step: number): Triangle[] {
  const random = randomNumbers();
  const stray = (line: number): number => line * cellPixels - 1.5 + step * (Math.floor(3 * random()) - 1);
  const lines = Array.from({ length: Math.ceil((SIDE + 4) / cellPixels) + 1 }, (_, i) => i);
  const corners = lines.map((row) => lines.map((column): Corner => [stray(column), stray(row)]));
  return corners.slice(1).flatMap((below, row) =>
    below.slice(1).flatMap((_, column): Triangle[] => [
      [corners[row][column], corners[row][column + 1], below[column]],
      [corners[row][column + 1], below[column + 1], below[column]],
    ]),
  );
}

function cornerAt([x, y]: Corner, distance: number, turns: number): Corner {
  const sixteenths = (value: number): number => Math.round(16 * value) / 16;
  const angle = 2 * Math.PI * turns;
  return [sixteenths(x + distance * Math.cos(angle)), sixteenths(y + distance * Math.sin(angle))];
}

function fan(count: number): Triangle[] {
  const hub: Corner = [40.5, 70.5];
  const rim = Array.from({ length: count }, (_, i) => cornerAt(hub, 300, i / count));
  return rim.map((corner, i) => [hub, corner, rim[(i + 1) % count]]);
}

/** The first are thousands of pixels across, and the last less than one. */
function heap(count: number): Triangle[] {
  const random = randomNumbers();
  return Array.from({ length: count }, (_, i) => {
    const centre: Corner = [SIDE * random(), SIDE * random()];
    const corner = (third: number): Corner => cornerAt(centre, 4000 / (i + 1) ** 1.3, (third + random()) / 3);
    return [corner(0), corner(1), corner(2)];
  });
}

/** Tiles that run from behind the eye into the distance, so the near plane cuts them. */
function floor(): ReferencePicture {
  const [tiles, height, near] = [16, 0.0625, 0.125];
  const [left, back] = [-8.3, -14.4];
  const positions = Array.from({ length: tiles ** 2 }, (_, tile) => {
    const [x, z] = [left + (tile % tiles), back + Math.floor(tile / tiles)];
    return [x, 0, z, x, 0, z + 1, x + 1, 0, z, x + 1, 0, z, x, 0, z + 1, x + 1, 0, z + 1];
  }).flat();

  // The eye looks along -z through a right angle, so a ray drops by its share of half the picture's height.
  function triangleAt(x: number, y: number): number {
    const distance = height / ((2 * y) / SIDE - 1);
    const [u, v] = [((2 * x) / SIDE - 1) * distance - left, -distance - back];
    if (distance < near || Math.min(u, v) < 0 || Math.max(u, v) >= tiles) return EMPTY;
    return 2 * (Math.floor(v) * tiles + Math.floor(u)) + Number((u % 1) + (v % 1) > 1);
  }
  const margins = [-1 / 64, 1 / 64];
  const expected = new Int32Array(SIDE ** 2).map((_, pixel) => {
    const [x, y] = [(pixel % SIDE) + 0.5, Math.floor(pixel / SIDE) + 0.5];
    const around = margins.flatMap((dx) => margins.map((dy) => triangleAt(x + dx, y + dy)));
    return new Set(around).size === 1 ? around[0] : UNDECIDED;
  });
  const view = lookAt([0, height, 0], [0, height, -1], [0, 1, 0]);
  return {
    positions,
    camera: { view, projection: perspective({ fovYDegrees: 90, aspect: 1, near, far: 100 }) },
    expected,
  };
}

export const REFERENCE_PICTURES: Record<string, () => ReferencePicture> = {
  'triangles below a pixel': () => flatPicture(sheet(1, 3 / 16)),
  'corners on pixel centres': () => flatPicture(sheet(6, 1)),
  slivers: () => flatPicture(fan(700)),
  'overlaps of every size': () => flatPicture(heap(1000), 1 / 32),
  'across the near plane': floor,
};
