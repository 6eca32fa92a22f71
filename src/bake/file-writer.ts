// Gives pages their places, and puts the file together. A link has the checksum of its page, so pages are written
// from the finest up.

import { deflateSync } from 'node:zlib';
import {
  checksumOf,
  type GeometryLink,
  type Link,
  LinkWriter,
  SECTIONS,
  type Section,
  writeHeader,
} from '../io/baked/format.ts';
import type { Manifest } from '../io/baked/manifest.ts';
import { concatenate } from '../mesh/arrays.ts';
import { ROOT_ERROR } from '../mesh/geometry.ts';
import { ImagePages } from '../mesh/image-pages.ts';
import type { LoosePage } from './bake-cell.ts';
import type { Scratch } from './scratch.ts';

/** About what a link takes. */
const LINK_BYTES = 36;
const COPY_BYTES = 2 ** 22;

/** The last pages go into the base: all that must, and more while they fit the allowance. */
function firstOfBase(sizes: number[], requiredCount: number, allowanceBytes: number): number {
  let first = sizes.length;
  for (let total = 0; first > 0; first--) {
    total += sizes[first - 1];
    if (total > allowanceBytes && sizes.length - first >= requiredCount) break;
  }
  return first;
}

export class FileWriter {
  readonly #sections: Record<Section, Scratch>;
  /** By the ids of the pages that later ones may link to. */
  readonly #links = new Map<number, GeometryLink>();

  constructor(openScratch: () => Scratch) {
    this.#sections = { base: openScratch(), detail: openScratch(), numbers: openScratch() };
  }

  /** Returns the links to the roots. Only the last cell of a mesh has any, and may have an allowance. */
  addGeometry(pages: LoosePage[], allowanceBytes: number): GeometryLink[] {
    const isRoot = ({ error }: LoosePage): boolean => error === ROOT_ERROR;
    const sizes = pages.map(({ body, finer }) => body.length + LINK_BYTES * (1 + finer.length));
    const first = firstOfBase(sizes, pages.filter(isRoot).length, allowanceBytes);
    const links = pages.map(({ id, finer, body, numbers, ...described }, i) => {
      const start = new LinkWriter().link(this.#put('numbers', numbers)).count(finer.length);
      for (const page of finer) start.geometryLink(this.#links.get(page) as GeometryLink);
      const link = { ...described, ...this.#put(i < first ? 'detail' : 'base', start.bytes, body) };
      this.#links.set(id, link);
      return link;
    });
    return links.filter((_, i) => isRoot(pages[i]));
  }

  /** Returns the link to its last page. */
  addImage(size: { width: number; height: number }, bodies: Uint8Array[], allowanceBytes: number): Link {
    const pages = new ImagePages(size);
    const first = firstOfBase(
      bodies.map(({ length }) => length + LINK_BYTES),
      1,
      allowanceBytes,
    );
    const links: Link[] = [];
    bodies.forEach((body, page) => {
      const start = new LinkWriter();
      for (const finer of pages.finerThan(page)) start.link(links[finer]);
      links.push(this.#put(page < first ? 'detail' : 'base', start.bytes, body));
    });
    return links[pages.count - 1];
  }

  /** The whole file, in pieces. */
  *bytesWith(manifest: Manifest): Iterable<Uint8Array> {
    const text = Buffer.from(JSON.stringify(manifest));
    const packed = deflateSync(text);
    const { base, detail, numbers } = this.#sections;
    yield writeHeader({
      manifestBytes: packed.length,
      manifestTextBytes: text.length,
      manifestChecksum: checksumOf(packed),
      sectionBytes: { base: base.length, detail: detail.length, numbers: numbers.length },
    });
    yield packed;
    for (const scratch of SECTIONS.map((name) => this.#sections[name])) {
      for (let position = 0; position < scratch.length; position += COPY_BYTES) {
        const piece = new Uint8Array(Math.min(COPY_BYTES, scratch.length - position));
        scratch.get(position, piece);
        yield piece;
      }
    }
  }

  #put(section: Section, ...pieces: ArrayLike<number>[]): Link {
    const bytes = concatenate(Uint8Array, pieces);
    return {
      section,
      offset: this.#sections[section].put(bytes),
      length: bytes.length,
      checksum: checksumOf(bytes),
    };
  }
}
