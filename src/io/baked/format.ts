// The frame of a .zmin file: its header, and the links by which pages name each other. docs/zmin-format.md
// specifies the whole format, which every later release must go on reading.

import type { Sphere } from '../../mesh/cluster-bounds.ts';
import { viewOf } from '../input/bytes.ts';

export const FORMAT_VERSION = 1;

/** As in PNG, it shows a transfer that has dropped the top bit or changed the line ends. */
const SIGNATURE = Uint8Array.of(0x89, 0x5a, 0x4d, 0x49, 0x4e, 0x0d, 0x0a, 0x1a);
const VERSION_AT = 8;
export const HEADER_BYTES = 52;

/** After the manifest come the pages that are read with it, the other pages, and the numbers of source triangles. */
export const SECTIONS = ['base', 'detail', 'numbers'] as const;
export type Section = (typeof SECTIONS)[number];

const MAX_PAGE_BYTES = 2 ** 24;
/** With those of its rims. */
export const MAX_PAGE_TRIANGLES = 2 ** 18;
/** Two triangles across one side are enough to show a junction. */
export const MAX_RIM_PER_SIDE = 2;

/** What is wrong with some bytes of a file. Whoever catches it says where they are. */
export class Damage extends Error {}

export interface Header {
  /** As stored, and unpacked. */
  manifestBytes: number;
  manifestTextBytes: number;
  manifestChecksum: number;
  sectionBytes: Record<Section, number>;
}

/** Where a page is. Since the link has the checksum, no page of another file can pass for it. */
export interface Link {
  section: Section;
  offset: number;
  length: number;
  checksum: number;
}

export interface GeometryLink extends Link {
  /** How many clusters the page has, and how many words they have together. */
  clusterCount: number;
  wordCount: number;
  /** How many coarser clusters replace them, and the level and the bound of those. */
  linkCount: number;
  depth: number;
  sphere: Sphere;
  error: number;
}

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** The CRC-32 of zlib. Browsers have it only inside gzip. */
export function checksumOf(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}

export function hasSignature(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, at) => bytes[at] === byte);
}

/** It has this place in every version. */
export function versionOf(bytes: Uint8Array): number | undefined {
  return bytes.length < VERSION_AT + 4 ? undefined : viewOf(bytes).getUint32(VERSION_AT, true);
}

export function writeHeader(header: Header): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = viewOf(bytes);
  bytes.set(SIGNATURE);
  const words = [FORMAT_VERSION, header.manifestBytes, header.manifestTextBytes, header.manifestChecksum];
  for (const [i, word] of words.entries()) view.setUint32(VERSION_AT + 4 * i, word, true);
  for (const [i, name] of SECTIONS.entries())
    view.setBigUint64(24 + 8 * i, BigInt(header.sectionBytes[name]), true);
  view.setUint32(HEADER_BYTES - 4, checksumOf(bytes.subarray(0, HEADER_BYTES - 4)), true);
  return bytes;
}

export function readHeader(bytes: Uint8Array): Header {
  const view = viewOf(bytes);
  if (view.getUint32(HEADER_BYTES - 4, true) !== checksumOf(bytes.subarray(0, HEADER_BYTES - 4)))
    throw new Damage('its checksum is wrong');
  const [base, detail, numbers] = SECTIONS.map((_, i) => Number(view.getBigUint64(24 + 8 * i, true)));
  return {
    manifestBytes: view.getUint32(12, true),
    manifestTextBytes: view.getUint32(16, true),
    manifestChecksum: view.getUint32(20, true),
    sectionBytes: { base, detail, numbers },
  };
}

/** Writes the links with which a page starts. */
export class LinkWriter {
  readonly bytes: number[] = [];

  /** Seven bits a byte, from the lowest. The top bit says that more follow. */
  count(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.bytes.push(0x80 + (rest % 0x80));
    this.bytes.push(rest);
    return this;
  }

  link({ section, offset, length, checksum }: Link): this {
    this.count(SECTIONS.indexOf(section)).count(offset).count(length);
    return this.#words(Uint32Array.of(checksum));
  }

  geometryLink(link: GeometryLink): this {
    this.link(link).count(link.clusterCount).count(link.wordCount).count(link.linkCount).count(link.depth);
    return this.#words(Float32Array.of(...link.sphere, link.error));
  }

  #words({ buffer }: Uint32Array | Float32Array): this {
    this.bytes.push(...new Uint8Array(buffer));
    return this;
  }
}

const MAX_COUNT_BYTES = 7;

export class LinkReader {
  /** What has not been read. */
  rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.rest = bytes;
  }

  count(): number {
    for (let i = 0, value = 0; i < MAX_COUNT_BYTES; i++) {
      const byte = this.#take(1).getUint8(0);
      value += (byte & 0x7f) * 0x80 ** i;
      if (byte < 0x80) return value;
    }
    throw new Damage('a count is too large');
  }

  link(): Link {
    const [section, offset, length] = [SECTIONS[this.count()], this.count(), this.count()];
    if (!section || length === 0 || length > MAX_PAGE_BYTES) throw new Damage('a link is impossible');
    return { section, offset, length, checksum: this.#take(4).getUint32(0, true) };
  }

  geometryLink(): GeometryLink {
    const link = this.link();
    const [clusterCount, wordCount, linkCount, depth] = [0, 1, 2, 3].map(() => this.count());
    const [x, y, z, radius, error] = [0, 1, 2, 3, 4].map(() => this.#take(4).getFloat32(0, true));
    if (!(Number.isFinite(x + y + z + radius + error) && radius >= 0 && error > 0))
      throw new Damage('the bound of a link is impossible');
    return { ...link, clusterCount, wordCount, linkCount, depth, sphere: [x, y, z, radius], error };
  }

  #take(length: number): DataView {
    if (length > this.rest.length) throw new Damage('it ends too soon');
    const view = viewOf(this.rest);
    this.rest = this.rest.subarray(length);
    return view;
  }
}

/** Unpacks zlib's format into just so many bytes, and stops at once if there are more. */
export async function inflate(packed: Uint8Array, length: number): Promise<Uint8Array> {
  // No deflate stream grows by more, so a small file cannot ask for much memory.
  if (length > 1032 * packed.length) throw new Damage('its length is impossible');
  const bytes = new Uint8Array(length);
  const stream = new Blob([packed.slice()]).stream().pipeThrough(new DecompressionStream('deflate'));
  const reader = stream.getReader();
  let filled = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      bytes.set(next.value, filled);
      filled += next.value.length;
    }
  } catch (cause) {
    await reader.cancel().catch(() => {});
    throw new Damage('it cannot be unpacked', { cause });
  }
  if (filled < length) throw new Damage('it ends too soon');
  return bytes;
}
