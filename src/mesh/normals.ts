/** For a model that has no normals. A cylinder of ten sides shades as a round one. */
export const DEFAULT_CREASE_ANGLE_DEGREES = 40;

/** Beyond this many triangles at a vertex, comparing every pair is too slow, and they shade flat. */
const MAX_COMPARED_VALENCE = 512;

/**
 * Octahedral, 16 bits an axis: Cigolle et al., "A Survey of Efficient Representations for Independent
 * Unit Vectors" (2014). Returns 0 for a vector with no direction, and for no other.
 */
export function packNormal(x: number, y: number, z: number): number {
  const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
  if (!(size > 0 && size < Infinity)) return 0;
  const u = z >= 0 ? x / size : (1 - Math.abs(y) / size) * (x < 0 ? -1 : 1);
  const v = z >= 0 ? y / size : (1 - Math.abs(x) / size) * (y < 0 ? -1 : 1);
  const word = Math.round((u + 1) * 32767.5) + Math.round((v + 1) * 32767.5) * 0x10000;
  // All four corners of the square are -z.
  return word === 0 ? 0xffffffff : word;
}

export function packNormals(normals: Float32Array): Uint32Array {
  const packed = new Uint32Array(normals.length / 3);
  for (let v = 0; v < packed.length; v++)
    packed[v] = packNormal(normals[3 * v], normals[3 * v + 1], normals[3 * v + 2]);
  return packed;
}

/** The dot product of a vector with the direction that `packNormal` packed; 0 if that was none. */
export function alongPackedNormal(word: number, x: number, y: number, z: number): number {
  if (word === 0) return 0;
  const u = (word & 0xffff) / 32767.5 - 1;
  const v = (word >>> 16) / 32767.5 - 1;
  const nz = 1 - Math.abs(u) - Math.abs(v);
  const nx = nz >= 0 ? u : (1 - Math.abs(v)) * Math.sign(u);
  const ny = nz >= 0 ? v : (1 - Math.abs(u)) * Math.sign(v);
  return (nx * x + ny * y + nz * z) / Math.sqrt(nx * nx + ny * ny + nz * nz);
}

/** Writes a triangle's normal, whose length is twice its area, to `out` at `3 * slot`. */
export function faceNormal(
  positions: Float32Array,
  indices: Uint32Array,
  triangle: number,
  out: Float64Array,
  slot: number,
): void {
  const a = 3 * indices[3 * triangle];
  const b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  out[3 * slot] = uy * vz - uz * vy;
  out[3 * slot + 1] = uz * vx - ux * vz;
  out[3 * slot + 2] = ux * vy - uy * vx;
}

/** The corners at vertex v are `corners[starts[v]]` up to `corners[starts[v + 1]]`. */
export function cornersByVertex(
  indices: Uint32Array,
  vertexCount: number,
): { starts: Uint32Array; corners: Uint32Array } {
  const starts = new Uint32Array(vertexCount + 2);
  for (let corner = 0; corner < indices.length; corner++) starts[indices[corner] + 2]++;
  for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
  const corners = new Uint32Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) corners[starts[indices[corner] + 1]++] = corner;
  return { starts, corners };
}

/** The normals of the triangles at a vertex. */
interface Fan {
  normals: Float64Array;
  lengths: Float64Array;
  count: number;
}

/** One serves all meshes, since it takes longer to allocate than a small mesh takes to build. */
const FAN: Fan = {
  normals: new Float64Array(3 * MAX_COMPARED_VALENCE),
  lengths: new Float64Array(MAX_COMPARED_VALENCE),
  count: 0,
};

function dotOf(vectors: Float64Array, i: number, j: number): number {
  return (
    vectors[3 * i] * vectors[3 * j] +
    vectors[3 * i + 1] * vectors[3 * j + 1] +
    vectors[3 * i + 2] * vectors[3 * j + 2]
  );
}

function turnsTooFar({ normals, lengths }: Fan, i: number, j: number, leastCosine: number): boolean {
  return dotOf(normals, i, j) < leastCosine * lengths[i] * lengths[j];
}

function hasCrease(fan: Fan, leastCosine: number): boolean {
  for (let i = 1; i < fan.count; i++) {
    for (let j = 0; j < i; j++) if (turnsTooFar(fan, i, j, leastCosine)) return true;
  }
  return false;
}

function meanNormal(fan: Fan, own: number, leastCosine: number): number {
  const { normals, count } = fan;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 0; i < count; i++) {
    if (turnsTooFar(fan, own, i, leastCosine)) continue;
    x += normals[3 * i];
    y += normals[3 * i + 1];
    z += normals[3 * i + 2];
  }
  return packNormal(x, y, z);
}

/**
 * A packed normal for each corner: the mean, by area, of the triangles at its vertex that turn from
 * its own by no more than the crease angle.
 */
export function creaseNormals(
  positions: Float32Array,
  indices: Uint32Array,
  creaseAngleDegrees: number,
): Uint32Array {
  const leastCosine = Math.cos((creaseAngleDegrees * Math.PI) / 180) - 1e-9;
  const { starts, corners } = cornersByVertex(indices, positions.length / 3);
  const packed = new Uint32Array(indices.length);
  const fan = FAN;
  const { normals, lengths } = fan;

  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const start = starts[vertex];
    fan.count = starts[vertex + 1] - start;
    if (fan.count > MAX_COMPARED_VALENCE) continue;
    for (let i = 0; i < fan.count; i++) {
      faceNormal(positions, indices, (corners[start + i] / 3) >>> 0, normals, i);
      lengths[i] = Math.sqrt(dotOf(normals, i, i));
    }
    const isCreased = hasCrease(fan, leastCosine);
    for (let i = 0; i < fan.count; i++) {
      packed[corners[start + i]] =
        i === 0 || isCreased ? meanNormal(fan, i, leastCosine) : packed[corners[start]];
    }
  }
  return packed;
}

/** Not of unit length. The word 0 gives no direction. */
export function unpackNormal(word: number): [number, number, number] {
  return [
    alongPackedNormal(word, 1, 0, 0),
    alongPackedNormal(word, 0, 1, 0),
    alongPackedNormal(word, 0, 0, 1),
  ];
}
