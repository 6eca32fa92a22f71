// Whether a material has a hole at a point of a triangle, as `shaders/raster/cut-out.wgsl` decides it.

import { MAX_MATERIALS, ROW_ATTRIBUTES, type RowAttributeName } from '../mesh/attributes.ts';
import type { CheckedTexture } from '../mesh/check-material.ts';
import { attributesOf, cornerVertex, vertexCountOf } from '../mesh/cluster.ts';
import type { Geometry } from '../mesh/geometry.ts';
import { IMAGE_TILE_SIDE, IMAGE_TILE_STEP } from '../mesh/layout.ts';
import type { TextureWrap } from '../mesh/material.ts';
import type { DrawnTriangle } from './surface-at.ts';

/** An alpha that is exactly the cutoff stays, however it was rounded. */
const ROUNDING = 1e-5;

function wrapped(texel: number, size: number, wrap: TextureWrap): number {
  if (wrap === 'clamp') return Math.min(Math.max(texel, 0), size - 1);
  const period = wrap === 'mirror' ? 2 * size : size;
  const within = texel - period * Math.floor(texel / period);
  return within < size ? within : period - 1 - within;
}

/** In the full-size image. A baked one is not in memory, and counts as opaque. */
function alphaAt(
  { image, transform: m, wrapU, wrapV, filter }: CheckedTexture,
  u: number,
  v: number,
): number {
  if (!('texels' in image)) return 1;
  const { width, height, texels } = image;
  const texelAt = (column: number, row: number): number => {
    const [x, y] = [wrapped(column, width, wrapU), wrapped(row, height, wrapV)];
    const tile =
      Math.floor(y / IMAGE_TILE_STEP) * Math.ceil(width / IMAGE_TILE_STEP) + Math.floor(x / IMAGE_TILE_STEP);
    return (
      (texels[(tile * IMAGE_TILE_SIDE + (y % IMAGE_TILE_STEP)) * IMAGE_TILE_SIDE + (x % IMAGE_TILE_STEP)] >>>
        24) /
      255
    );
  };
  const [x, y] = [width * (m[0] * u + m[2] * v + m[4]), height * (m[1] * u + m[3] * v + m[5])];
  if (filter === 'nearest') return texelAt(Math.floor(x), Math.floor(y));
  const [left, top] = [Math.floor(x - 0.5), Math.floor(y - 0.5)];
  const inRow = (row: number): number =>
    (left + 1.5 - x) * texelAt(left, row) + (x - 0.5 - left) * texelAt(left + 1, row);
  return (top + 1.5 - y) * inRow(top) + (y - 0.5 - top) * inRow(top + 1);
}

/** `weights` are those of the triangle's corners. */
export function isCutOut(
  { attributes, materials }: Geometry,
  { clusters, c, t }: DrawnTriangle,
  weights: number[],
): boolean {
  const [words, descriptor] = [clusters.wordsOf(c), clusters.descriptorOf(c)];
  const rows = attributesOf(words, descriptor);
  const width = rows.length / vertexCountOf(descriptor);
  const starts = weights.map((_, corner) => width * cornerVertex(words[t], corner));
  const present = ROW_ATTRIBUTES.filter(({ flag }) => attributes & flag).map(({ name }) => name);
  const floats = new Float32Array(rows.buffer, rows.byteOffset, rows.length);
  const blended = (name: RowAttributeName, read: (at: number) => number): number =>
    starts.reduce(
      (sum, start, corner) => sum + weights[corner] * read(start + (width % 2) + 2 * present.indexOf(name)),
      0,
    );

  const { baseColor, alphaCutoff, textures } =
    materials[width % 2 === 1 ? rows[starts[0]] % MAX_MATERIALS : 0];
  let alpha = baseColor[3];
  if (present.includes('colors')) alpha *= blended('colors', (at) => (rows[at + 1] >>> 16) / 0xffff);
  const texture = textures.baseColorTexture;
  if (texture) {
    const [u, v] = [0, 1].map((axis) =>
      blended(texture.uvSet ? 'secondUvs' : 'uvs', (at) => floats[at + axis]),
    );
    alpha *= alphaAt(texture, u, v);
  }
  return alpha < alphaCutoff - ROUNDING;
}
