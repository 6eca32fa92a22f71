import { isPadding, viewOf } from '../input/bytes.ts';

/** Eighty free bytes and a count. */
export const STL_HEADER_BYTES = 84;
/** A normal, three corners, and two bytes that may hold a colour. */
export const FACET_BYTES = 50;
export const FIRST_CORNER_AT = 12;
export const COLOR_AT = 48;

const SAMPLED_FACETS = 32;
const TAB = 0x09;

/** Whether the bytes at `at` could be a facet: not text, not padding, and corners of an earthly size. */
export function isPlausibleFacet(view: DataView, at: number): boolean {
  let sum = 0;
  for (let offset = FIRST_CORNER_AT; offset < COLOR_AT; offset += 4) {
    const size = Math.abs(view.getFloat32(at + offset, true));
    if (!(size === 0 || (size > 1e-37 && size < 1e12))) return false;
    sum += size;
  }
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, FACET_BYTES);
  return sum > 0 && bytes.some((byte) => byte < TAB || byte > 0x7e);
}

/** Binary STL has no signature, and often begins "solid" as the ASCII form does. */
export function isBinaryStl(head: Uint8Array, isWholeFile: boolean): boolean {
  const facetCount = (head.length - STL_HEADER_BYTES) / FACET_BYTES;
  if (facetCount < 1) return false;
  const view = viewOf(head);
  if (isWholeFile && view.getUint32(STL_HEADER_BYTES - 4, true) === facetCount) return true;

  const sampled = Math.min(Math.floor(facetCount), SAMPLED_FACETS);
  const facets = head.subarray(STL_HEADER_BYTES - 4, STL_HEADER_BYTES + sampled * FACET_BYTES);
  // Facets of nothing but zeros, which writers leave and pad with, do not vote.
  let votes = 0;
  for (let at = STL_HEADER_BYTES; at < STL_HEADER_BYTES + sampled * FACET_BYTES; at += FACET_BYTES) {
    if (!isPadding(head.subarray(at, at + FACET_BYTES))) votes += isPlausibleFacet(view, at) ? 1 : -1;
  }
  return votes > 0 && facets.some((byte) => byte < TAB);
}
