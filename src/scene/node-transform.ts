import { mat4d } from 'wgpu-matrix';
import type { Light } from '../mesh/lights.ts';
import { type Bounds, includePoint, isEmpty } from '../viewing/bounds.ts';

/** Column-major. A plain array, which a million objects make in far less time and memory than typed ones. */
export type Transform = readonly number[];

export const IDENTITY: Transform = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** A box that reaches w = 0 has an endless image. It is cut where w falls to this share of its greatest. */
const LEAST_W_SHARE = 1e-3;

/** A `relativeVolume` below this is rounding. */
export const SINGULAR_VOLUME = 1e-12;

export function isAffine(m: Transform): boolean {
  return m[3] === 0 && m[7] === 0 && m[11] === 0 && m[15] === 1;
}

/** At least the most that the transform stretches a length, by Gershgorin's theorem; exact without shear. */
export function greatestStretch(m: Transform): number {
  const overlap = (a: number, b: number): number =>
    Math.abs(m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2]);
  const along = (column: number): number => overlap(column, 0) + overlap(column, 4) + overlap(column, 8);
  return Math.sqrt(Math.max(along(0), along(4), along(8)));
}

/** What the transform multiplies volumes by, as a share of what its size suggests. */
export function relativeVolume(m: Transform): number {
  return mat4d.determinant(m as number[]) / greatestStretch(m) ** 3;
}

/** A mirror image winds the other way round the same front. A singular transform makes none. */
export function isMirroring(m: Transform, volume = relativeVolume(m)): boolean {
  return volume < -SINGULAR_VOLUME;
}

/** `outer * inner`. It is one of the two, and takes no memory, if the other is `IDENTITY`. */
export function compose(outer: Transform, inner: Transform): Transform {
  if (outer === IDENTITY) return inner;
  if (inner === IDENTITY) return outer;
  const product = new Array<number>(16);
  for (let column = 0; column < 16; column += 4) {
    for (let row = 0; row < 4; row++) {
      product[column + row] =
        outer[row] * inner[column] +
        outer[4 + row] * inner[column + 1] +
        outer[8 + row] * inner[column + 2] +
        outer[12 + row] * inner[column + 3];
    }
  }
  return product;
}

/** The homogeneous image of a point. */
export function imageOf(m: Transform, x: number, y: number, z: number): [number, number, number, number] {
  return [
    m[0] * x + m[4] * y + m[8] * z + m[12],
    m[1] * x + m[5] * y + m[9] * z + m[13],
    m[2] * x + m[6] * y + m[10] * z + m[14],
    m[3] * x + m[7] * y + m[11] * z + m[15],
  ];
}

function includeAffineImage(into: Bounds, { min, max }: Bounds, m: Transform): void {
  for (let row = 0; row < 3; row++) {
    let least = m[12 + row];
    let greatest = least;
    for (let axis = 0; axis < 3; axis++) {
      const factor = m[4 * axis + row];
      least += factor * (factor < 0 ? max : min)[axis];
      greatest += factor * (factor < 0 ? min : max)[axis];
    }
    if (least < into.min[row]) into.min[row] = least;
    if (greatest > into.max[row]) into.max[row] = greatest;
  }
}

function includeProjectiveImage(into: Bounds, { min, max }: Bounds, m: Transform): boolean {
  const corners = Array.from({ length: 8 }, (_, i) =>
    imageOf(m, (i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]),
  );
  const ws = corners.map((corner) => corner[3]);
  if (!ws.some((w) => w > 0)) return true;
  const isWhole = ws.every((w) => w > 0);
  const leastW = isWhole ? 0 : LEAST_W_SHARE * Math.max(...ws);
  corners.forEach(([x, y, z, w], i) => {
    if (w < leastW) return;
    includePoint(into, [x / w, y / w, z / w], 0);
    for (const neighbour of [corners[i ^ 1], corners[i ^ 2], corners[i ^ 4]]) {
      if (neighbour[3] >= leastW) continue;
      const t = (w - leastW) / (w - neighbour[3]);
      const cut = [x, y, z].map((value, axis) => (value + t * (neighbour[axis] - value)) / leastW);
      includePoint(into, cut, 0);
    }
  });
  return isWhole;
}

/** Grows `into` round the image of the part of `box` where w > 0. Returns false if an endless image was cut short. */
export function includeImage(into: Bounds, box: Bounds, m: Transform): boolean {
  if (isEmpty(box)) return true;
  if (!isAffine(m)) return includeProjectiveImage(into, box, m);
  includeAffineImage(into, box, m);
  return true;
}

export function isTranslation(m: Transform): boolean {
  for (let i = 0; i < 12; i++) if (m[i] !== (i % 5 === 0 ? 1 : 0)) return false;
  return m[15] === 1;
}

/** Nothing, if the transform leaves it no place or no direction. Its range and its angles stay as they are. */
export function lightIn(m: Transform, light: Light): Light | undefined {
  const { position = [0, 0, 0], direction = [0, 0, -1] } = light as Partial<Light & { type: 'spot' }>;
  const [x, y, z, w] = imageOf(m, position[0], position[1], position[2]);
  const placed = {
    position: [x / w, y / w, z / w],
    direction: [0, 1, 2].map(
      (row) => m[row] * direction[0] + m[4 + row] * direction[1] + m[8 + row] * direction[2],
    ),
  };
  const isSound = Object.values(placed).flat().every(Number.isFinite) && placed.direction.some(Boolean);
  return isSound ? { ...light, ...placed } : undefined;
}
