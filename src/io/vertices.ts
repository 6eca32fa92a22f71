import type { FloatArray } from './growing-array.ts';

/** The arrays of a `MeshSource` that have an entry for each vertex. */
export interface Vertices {
  positions: FloatArray;
  normals?: Float32Array;
  uvs?: Float32Array;
  colors?: Float32Array;
  secondUvs?: Float32Array;
  tangents?: Float32Array;
}

/** How many numbers a vertex has of each attribute, and what they are where the file gives none. */
export const ATTRIBUTES = {
  normals: { width: 3, blank: 0 },
  uvs: { width: 2, blank: 0 },
  colors: { width: 4, blank: 1 },
  secondUvs: { width: 2, blank: 0 },
  tangents: { width: 4, blank: 0 },
} as const;

export type AttributeName = keyof typeof ATTRIBUTES;
export const ATTRIBUTE_NAMES = Object.keys(ATTRIBUTES) as AttributeName[];

/** For each attribute that is numbered apart from the positions, its entry at each corner. */
export type CornerEntries = Partial<Record<AttributeName, Uint32Array>>;

/** Marks a corner that lacks an attribute. */
export const NO_ENTRY = 0xffffffff;

/** A record that is not there is blank. */
export function pickRecords<Values extends FloatArray>(
  values: Values,
  chosen: Uint32Array,
  { width, blank }: { width: number; blank: number },
): Values {
  const picked = new (values.constructor as new (length: number) => Values)(width * chosen.length);
  for (let i = 0; i < chosen.length; i++) {
    const at = width * chosen[i];
    for (let k = 0; k < width; k++) picked[width * i + k] = at < values.length ? values[at + k] : blank;
  }
  return picked;
}

/** New vertices, made of the chosen ones. `entries` may choose differently for some attributes. */
export function pickVertices(vertices: Vertices, chosen: Uint32Array, entries: CornerEntries = {}): Vertices {
  const picked: Vertices = { positions: pickRecords(vertices.positions, chosen, { width: 3, blank: 0 }) };
  for (const name of ATTRIBUTE_NAMES) {
    const values = vertices[name];
    if (values) picked[name] = pickRecords(values, entries[name] ?? chosen, ATTRIBUTES[name]);
  }
  return picked;
}

/**
 * Numbers the pairs of a vertex and an entry that corners use, rewrites `corners` to them, and counts
 * them. Going through the corners by vertex takes linear time with no hash table, however many
 * entries meet at one vertex.
 */
function pairUp(corners: Uint32Array, vertexCount: number, entries: Uint32Array, entryCount: number): number {
  // A linked list of the corners at each vertex, ended by -1.
  const firstCorner = new Int32Array(vertexCount).fill(-1);
  const nextCorner = new Int32Array(corners.length);
  for (let corner = corners.length - 1; corner >= 0; corner--) {
    nextCorner[corner] = firstCorner[corners[corner]];
    firstCorner[corners[corner]] = corner;
  }

  // The last pair made with each entry, and in the extra place with none.
  const latestPair = new Int32Array(entryCount + 1).fill(-1);
  let pairCount = 0;
  for (const first of firstCorner) {
    const firstPairHere = pairCount;
    for (let corner = first; corner >= 0; corner = nextCorner[corner]) {
      const entry = Math.min(entries[corner], entryCount);
      if (latestPair[entry] < firstPairHere) latestPair[entry] = pairCount++;
      corners[corner] = latestPair[entry];
    }
  }
  return pairCount;
}

/** A GPU wants one index a corner: makes a vertex of each combination in use, and rewrites `corners`. */
export function unifyVertices(vertices: Vertices, corners: Uint32Array, entries: CornerEntries): Vertices {
  if (ATTRIBUTE_NAMES.every((name) => !entries[name])) return vertices;
  const cornerPositions = corners.slice();
  let count = vertices.positions.length / 3;
  for (const name of ATTRIBUTE_NAMES) {
    const entryCount = (vertices[name]?.length ?? 0) / ATTRIBUTES[name].width;
    if (entries[name]) count = pairUp(corners, count, entries[name], entryCount);
  }

  function byVertex(byCorner: Uint32Array): Uint32Array {
    const values = new Uint32Array(count);
    for (let corner = 0; corner < corners.length; corner++) values[corners[corner]] = byCorner[corner];
    return values;
  }
  const chosen: CornerEntries = {};
  for (const name of ATTRIBUTE_NAMES) chosen[name] = entries[name] && byVertex(entries[name]);
  return pickVertices(vertices, byVertex(cornerPositions), chosen);
}
