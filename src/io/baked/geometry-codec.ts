// The body of a page of geometry, and the numbers of its source triangles. Positions and attributes come back bit
// for bit: what is to be rounded is rounded before the levels are built, so that all pages agree.

import { Renumbering } from '../../mesh/arrays.ts';
import { materialWord, ROW_ATTRIBUTES, type RowAttributeName } from '../../mesh/attributes.ts';
import { type Piece, packCluster } from '../../mesh/cluster.ts';
import { type ClusterTable, toClusterTable } from '../../mesh/cluster-table.ts';
import {
  ATTRIBUTE_MATERIAL,
  CLUSTER_HOLDS_LINES_AND_POINTS,
  MAX_CLUSTER_TRIANGLES,
  MAX_CLUSTER_VERTICES,
} from '../../mesh/layout.ts';
import { cornersByVertex } from '../../mesh/normals.ts';
import { type Rim, UNKNOWN_TRIANGLE } from '../../mesh/pages.ts';
import { codeGrowth, type Growth } from './connectivity-codec.ts';
import { Damage, MAX_PAGE_TRIANGLES, MAX_RIM_PER_SIDE } from './format.ts';
import { type Coder, contexts, Decoder, Integers } from './range-coder.ts';
import { BYTE_COLORS, floatScale, type Scale, WHOLE_NUMBERS } from './scales.ts';
import { codeWedges, type Wedges } from './wedge-codec.ts';

/** What all pages of a mesh share. */
export interface MeshCoding {
  /** Of the grids that positions and texture coordinates lie on, or 0. */
  positionStep: number;
  uvStep: number;
  droppedNormalBits: number;
  /** The `ATTRIBUTE_` flags. */
  attributes: number;
  /** For each material, the flags that it gives a cluster. */
  materialFlags: number[];
}

// A page's flags.
export const HOLDS_LINES_AND_POINTS = 1;
export const HAS_NORMALS = 2;
/** Without these, the values are coded as floats, and as 16 bits. */
export const UVS_ON_GRID = 4;
export const COLORS_OF_BYTES = 8;

/** A page as it is coded. */
export interface PageBody {
  flags: number;
  /** For each cluster 0 if it is exact, and otherwise which of the page's links it has, from 1. */
  origins: number[];
  growth: Growth;
  wedges: Wedges;
  /** For each triangle. Only those of the rims are coded. */
  rimMaterials: Uint32Array;
}

/** A body of zeros, to be filled by the decoder or for the encoder. */
export function blankBody(
  flags: number,
  origins: number[],
  count: number,
  { attributes }: MeshCoding,
): PageBody {
  const numbers = (has: number, width: number): Int32Array | undefined =>
    has ? new Int32Array(3 * count * width) : undefined;
  return {
    flags,
    origins,
    growth: {
      corners: new Uint32Array(3 * count),
      points: new Int32Array(9 * count),
      groups: new Uint32Array(count),
      turns: new Uint8Array(count),
      innerEdges: new Uint8Array(count),
    },
    wedges: {
      ofCorners: new Uint32Array(3 * count),
      normals: numbers(flags & HAS_NORMALS, 2),
      materials: numbers(attributes & ATTRIBUTE_MATERIAL, 1),
      ...Object.fromEntries(
        ROW_ATTRIBUTES.map(({ name, flag, width }) => [name, numbers(attributes & flag, width)]),
      ),
    },
    rimMaterials: new Uint32Array(count),
  };
}

/** That of number `k` of an attribute, in a page with these flags. */
export function scaleOf(name: RowAttributeName, k: number, flags: number, { uvStep }: MeshCoding): Scale {
  if (name === 'uvs' || name === 'secondUvs') return floatScale(flags & UVS_ON_GRID ? uvStep : 0);
  return name === 'colors' && k < 3 && flags & COLORS_OF_BYTES ? BYTE_COLORS : WHOLE_NUMBERS;
}

interface CodedBody extends PageBody {
  positions: Float32Array;
  /** Of each wedge. */
  firstCorners: number[];
}

/** The decoder gives no body. */
export function codeBody(
  coder: Coder,
  coding: MeshCoding,
  maxTriangles: number,
  given?: PageBody,
): CodedBody {
  const counts = new Integers(coder);
  const flags = coder.raw(4, given?.flags ?? 0);
  const count = counts.below(maxTriangles + 1, given?.growth.groups.length ?? 0, 'the triangle count');
  const clusterCount = counts.below(count + 1, given?.origins.length ?? 0, 'the cluster count');
  const origins = Array.from({ length: clusterCount }, (_, c) => counts.unsigned(given?.origins[c] ?? 0));
  const body = given ?? blankBody(flags, origins, count, coding);
  const { growth, wedges, rimMaterials } = body;

  const twins = codeGrowth(coder, growth, clusterCount);
  const position = floatScale(coding.positionStep);
  const positions = new Float32Array(
    3 * growth.corners.reduce((most, point) => Math.max(most, point + 1), 0),
  );
  for (let i = 0; i < positions.length; i++) {
    positions[i] = position.toValue(growth.points[i]);
    if (!Number.isFinite(positions[i])) throw new Damage('a position is not finite');
  }

  const { droppedNormalBits } = coding;
  const firstCorners = codeWedges(coder, wedges, {
    growth,
    twins,
    clusterCount,
    positions,
    droppedNormalBits,
  });
  const materials = new Integers(coder);
  for (let t = 0, last = 0; wedges.materials && t < count; t++)
    if (growth.groups[t] >= clusterCount) rimMaterials[t] = last = materials.near(last, rimMaterials[t]);
  return { ...body, positions, firstCorners };
}

function attributeRowsOf(
  { flags, wedges, firstCorners }: CodedBody,
  coding: MeshCoding,
): Uint32Array | undefined {
  const { materials } = wedges;
  const present = ROW_ATTRIBUTES.filter(({ name }) => wedges[name]);
  const first = materials ? 1 : 0;
  const rowWords = first + 2 * present.length;
  const rows = new Uint32Array(rowWords * firstCorners.length);
  const [floats, halves] = [new Float32Array(rows.buffer), new Uint16Array(rows.buffer)];
  for (let wedge = 0; materials && wedge < firstCorners.length; wedge++) {
    const materialFlags = coding.materialFlags[materials[wedge]];
    if (materialFlags === undefined) throw new Damage('a material is out of range');
    rows[rowWords * wedge] = materialWord(materials[wedge], materialFlags);
  }
  present.forEach(({ name, width, toHalfWord }, place) => {
    const numbers = wedges[name] as Int32Array;
    for (let k = 0; k < width; k++) {
      const { toValue } = scaleOf(name, k, flags, coding);
      for (let wedge = 0, at = first + 2 * place; at < rows.length; wedge++, at += rowWords) {
        const value = toValue(numbers[width * wedge + k]);
        if (!Number.isFinite(value)) throw new Damage('a texture coordinate is not finite');
        if (toHalfWord) halves[2 * at + k] = value;
        else floats[at + k] = value;
      }
    }
  });
  return rowWords > 0 ? rows : undefined;
}

function packedNormalsOf(halves: Int32Array, count: number, droppedBits: number): Uint32Array {
  const half = (at: number): number => Math.min(Math.max(halves[at] << droppedBits, 0), 0xffff);
  return new Uint32Array(count).map((_, wedge) => half(2 * wedge) | (half(2 * wedge + 1) << 16));
}

/** The page's clusters as one small mesh, with each triangle's corners in the source's order. */
function pieceOf(body: CodedBody, coding: MeshCoding): Piece {
  const { growth, wedges, firstCorners } = body;
  const positions = new Float32Array(3 * firstCorners.length);
  for (let i = 0; i < positions.length; i++)
    positions[i] = body.positions[3 * growth.corners[firstCorners[(i / 3) >>> 0]] + (i % 3)];
  const indices = new Uint32Array(growth.corners.length);
  for (let t = 0; t < growth.turns.length; t++)
    for (let k = 0; k < 3; k++) indices[3 * t + ((k + growth.turns[t]) % 3)] = wedges.ofCorners[3 * t + k];
  return {
    positions,
    normals: wedges.normals && packedNormalsOf(wedges.normals, firstCorners.length, coding.droppedNormalBits),
    attributes: attributeRowsOf(body, coding),
    indices,
    sourceTriangles: new Uint32Array(growth.turns.length).fill(UNKNOWN_TRIANGLE),
    innerEdges: growth.innerEdges,
  };
}

function rimOf({ growth, positions, rimMaterials }: CodedBody, triangles: Uint32Array): Rim {
  return {
    positions: new Float32Array(9 * triangles.length).map((_, i) => {
      const corner = 3 * triangles[Math.floor(i / 9)] + (Math.floor(i / 3) % 3);
      return positions[3 * growth.corners[corner] + (i % 3)];
    }),
    materials: triangles.map((t) => rimMaterials[t]),
  };
}

/** Plain data, to pass between threads. */
export interface DecodedBody {
  table: ClusterTable;
  origins: number[];
  rims: [Rim, Rim];
}

/** The bounds and the flags of the clusters follow from their triangles, so no file can get them wrong. */
export function decodeBody(bytes: Uint8Array, coding: MeshCoding, wordCount: number): DecodedBody {
  const maxTriangles = Math.min((1 + 3 * MAX_RIM_PER_SIDE) * wordCount, MAX_PAGE_TRIANGLES);
  const body = codeBody(new Decoder(bytes), coding, maxTriangles);
  const { origins, growth, flags } = body;
  const piece = pieceOf(body, coding);
  const { starts, corners: members } = cornersByVertex(growth.groups, origins.length + 2);
  const membersOf = (group: number): Uint32Array => members.subarray(starts[group], starts[group + 1]);
  const renumbering = new Renumbering(body.firstCorners.length);
  const lastUsers = new Int32Array(body.firstCorners.length).fill(-1);
  const commonFlags =
    (flags & HOLDS_LINES_AND_POINTS ? CLUSTER_HOLDS_LINES_AND_POINTS : 0) |
    (body.wedges.materials ? 0 : (coding.materialFlags[0] ?? 0));

  const clusters = origins.map((_, c) => {
    const triangles = membersOf(c);
    let vertexCount = 0;
    for (let i = 0; i < 3 * triangles.length; i++) {
      const wedge = piece.indices[3 * triangles[(i / 3) >>> 0] + (i % 3)];
      if (lastUsers[wedge] !== c) vertexCount++;
      lastUsers[wedge] = c;
    }
    if (
      triangles.length === 0 ||
      triangles.length > MAX_CLUSTER_TRIANGLES ||
      vertexCount > MAX_CLUSTER_VERTICES
    )
      throw new Damage('a cluster has an impossible size');
    const { packed } = packCluster(piece, triangles, renumbering);
    packed.descriptor |= commonFlags;
    return packed;
  });
  const [exactRim, coarseRim] = [0, 1].map((rim) => rimOf(body, membersOf(origins.length + rim)));
  return { table: toClusterTable(clusters), origins, rims: [exactRim, coarseRim] };
}

/** So many of the numbers before it may predict the next. Growth goes round a region, and so comes back to each. */
const RECENT_BITS = 4;

/** Of the triangles of a page, cluster after cluster. The decoder gives zeros. */
export function codeSourceTriangles(coder: Coder, numbers: Uint32Array): Uint32Array {
  const choices = contexts(1 << RECENT_BITS);
  const differences = new Integers(coder);
  const recent = (i: number, back: number): number => (i > back ? numbers[i - 1 - back] : 0);
  for (let i = 0; i < numbers.length; i++) {
    let nearest = 0;
    for (let back = 1; back < 1 << RECENT_BITS; back++)
      if (Math.abs(recent(i, back) - numbers[i]) < Math.abs(recent(i, nearest) - numbers[i])) nearest = back;
    let node = 1;
    for (let bit = RECENT_BITS - 1; bit >= 0; bit--)
      node = 2 * node + coder.bit(choices, node, (nearest >> bit) & 1);
    numbers[i] = differences.near(recent(i, node - (1 << RECENT_BITS)), numbers[i]);
  }
  return numbers;
}
