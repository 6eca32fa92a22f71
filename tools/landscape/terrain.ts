// A generated scan of an island: rough ground on a jittered grid, with a colour at each vertex. It is written a
// row at a time, so it can be of any size.

import { closeSync, openSync, writeFileSync } from 'node:fs';

/** In metres, whatever the number of triangles. */
const SIDE = 7000;
const HILL_WIDTH = 2600;
const HILL_HEIGHT = 1050;
const OCTAVES = 11;
/** Of a cell. A scanner's points lie on no grid, and those that do would pack far too well. */
const JITTER = 0.6;
const VERTEX_BYTES = 15;
const FACE_BYTES = 13;

type Color = [number, number, number];
const COLORS = {
  deep: [24, 70, 112],
  shallow: [64, 148, 160],
  sand: [205, 190, 146],
  meadow: [116, 146, 70],
  forest: [50, 92, 52],
  rock: [128, 116, 104],
  snow: [244, 246, 250],
} satisfies Record<string, Color>;

/** From 0 to 1. */
function hash(x: number, y: number): number {
  let bits = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ 0x5bd1e995;
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return (Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
}

/** Smooth, from 0 to 1. */
function noise(x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const u = smoothstep(0, 1, x - column);
  const top = hash(column, row) * (1 - u) + hash(column + 1, row) * u;
  const bottom = hash(column, row + 1) * (1 - u) + hash(column + 1, row + 1) * u;
  return top + (bottom - top) * smoothstep(0, 1, y - row);
}

function smoothstep(from: number, to: number, value: number): number {
  const share = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return share * share * (3 - 2 * share);
}

/** Ridged noise, after Musgrave: each octave is strongest on the crests of the one before. The sea is at 0. */
function groundAt(x: number, z: number): number {
  let height = 0;
  let weight = 1;
  for (
    let octave = 0, size = 0.55, u = x / HILL_WIDTH + 7.3, v = z / HILL_WIDTH + 2.1;
    octave < OCTAVES;
    octave++
  ) {
    const ridge = (1 - Math.abs(2 * noise(u, v) - 1)) ** 2;
    height += size * weight * ridge;
    weight = 0.35 + 0.65 * ridge * Math.sqrt(weight);
    size *= 0.5;
    const turned = 1.6 * u + 1.2 * v;
    v = 1.6 * v - 1.2 * u;
    u = turned;
  }
  const inland = 1 - smoothstep(0.3, 1.02, Math.sqrt(x * x + z * z) / (SIDE / 2));
  return HILL_HEIGHT * (inland * (height + 0.06) - 0.1 * (1 - inland) + 0.04 * height - 0.04);
}

function blend(color: Color, other: Color, share: number): void {
  for (let i = 0; i < 3; i++) color[i] += (other[i] - color[i]) * share;
}

function colorAt(x: number, z: number, ground: number, slope: number): Color {
  const patch = noise(x / 90, z / 90) + 0.5 * noise(x / 17, z / 17) - 0.75;
  const color: Color = [...COLORS.deep];
  blend(color, COLORS.shallow, smoothstep(-70, 0, ground));
  blend(color, COLORS.sand, smoothstep(-1, 1, ground));
  blend(color, COLORS.meadow, smoothstep(5, 14, ground));
  blend(color, COLORS.forest, smoothstep(30, 90, ground) * smoothstep(-0.2, 0.15, patch));
  const bareness = Math.max(smoothstep(0.7, 1.1, slope), smoothstep(380, 520, ground + 120 * patch));
  blend(color, COLORS.rock, ground > 0 ? bareness : 0);
  blend(color, COLORS.snow, smoothstep(600, 680, ground + 90 * patch) * (1 - smoothstep(0.9, 1.4, slope)));
  return color;
}

/** Writes a binary PLY of at least so many triangles, and returns how many. */
export function writeTerrain(path: string, triangleCount: number): number {
  const cells = Math.ceil(Math.sqrt(triangleCount / 2));
  const [side, step] = [cells + 1, SIDE / cells];
  const file = openSync(path, 'w');
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${side ** 2}`,
    ...['x', 'y', 'z'].map((name) => `property float ${name}`),
    ...['red', 'green', 'blue'].map((name) => `property uchar ${name}`),
    `element face ${2 * cells ** 2}`,
    'property list uchar int vertex_indices',
    'end_header\n',
  ];
  writeFileSync(file, header.join('\n'));

  const vertices = new DataView(new ArrayBuffer(VERTEX_BYTES * side));
  for (let row = 0; row < side; row++) {
    for (let column = 0, at = 0; column < side; column++, at += VERTEX_BYTES) {
      const x = (column + JITTER * (hash(column, -1 - row) - 0.5)) * step - SIDE / 2;
      const z = (row + JITTER * (hash(-1 - column, row) - 0.5)) * step - SIDE / 2;
      const ground = groundAt(x, z);
      const slope = Math.hypot(groundAt(x + 4, z) - ground, groundAt(x, z + 4) - ground) / 4;
      const ripple = 0.5 * noise(x / 9, z / 4);
      for (const [i, value] of [x, Math.max(ground, ripple), z].entries())
        vertices.setFloat32(at + 4 * i, value, true);
      for (const [i, value] of colorAt(x, z, ground, slope).entries()) vertices.setUint8(at + 12 + i, value);
    }
    writeFileSync(file, vertices);
  }

  const faces = new DataView(new ArrayBuffer(2 * FACE_BYTES * cells));
  for (let row = 0; row < cells; row++) {
    for (let column = 0; column < cells; column++) {
      const [above, below] = [row * side + column, (row + 1) * side + column];
      const corners = [above, below, above + 1, above + 1, below, below + 1];
      for (let corner = 0; corner < 6; corner++) {
        const at = FACE_BYTES * (2 * column + Math.floor(corner / 3));
        faces.setUint8(at, 3);
        faces.setInt32(at + 1 + 4 * (corner % 3), corners[corner], true);
      }
    }
    writeFileSync(file, faces);
  }
  closeSync(file);
  return 2 * cells ** 2;
}
