import { ColorList } from '../colors.ts';
import { computedColumn, GrowingArray, type Shelf } from '../growing-array.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { isPadding, viewOf } from '../input/bytes.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { COLOR_AT, FACET_BYTES, FIRST_CORNER_AT, isPlausibleFacet, STL_HEADER_BYTES } from './facets.ts';

const COLOR_FLAG = 0x8000;

/**
 * Colours of five bits a channel, in either convention. With "COLOR=" and a default in the header
 * (Materialise), a clear top bit marks one and red is lowest; otherwise (VisCAM), a set bit and blue.
 */
class FacetColors {
  readonly list: ColorList;
  private readonly fallback: Uint8Array | undefined;

  constructor(header: Uint8Array, shelf: Shelf | undefined) {
    this.list = new ColorList(shelf);
    const at = String.fromCharCode(...header.subarray(0, STL_HEADER_BYTES - 8)).indexOf('COLOR=');
    this.fallback = at < 0 ? undefined : header.slice(at + 'COLOR='.length);
  }

  add(facet: number, word: number): void {
    const { list, fallback } = this;
    const [low, middle, high] = [word & 31, (word >> 5) & 31, (word >> 10) & 31];
    if (fallback && word & COLOR_FLAG) {
      list.add(fallback[0] / 255, fallback[1] / 255, fallback[2] / 255);
    } else if (fallback) {
      list.add(low / 31, middle / 31, high / 31);
    } else if (word & COLOR_FLAG) {
      list.padTo(facet);
      list.add(high / 31, middle / 31, low / 31);
    }
  }
}

/** Reads a binary STL. Its normals are ignored, since they are often wrong and never smooth. */
export async function readBinaryStl(reader: ByteReader, { report, shelf }: ModelFile): Promise<PolygonModel> {
  const header = await reader.peek(STL_HEADER_BYTES);
  const declared = viewOf(header).getUint32(STL_HEADER_BYTES - 4, true);
  const colors = new FacetColors(header, shelf);
  reader.consume(STL_HEADER_BYTES);

  const positions = new GrowingArray(Float32Array, shelf);
  let count = 0;
  /** Beyond the count, a writer may have put more facets, or something else. */
  function readWindow(): boolean {
    const view = viewOf(reader.window);
    let at = 0;
    for (; at + FACET_BYTES <= view.byteLength; at += FACET_BYTES) {
      if (count === declared && declared > 0 && !isPlausibleFacet(view, at)) break;
      if (count >= declared && isPadding(reader.window.subarray(at, at + FACET_BYTES))) continue;
      for (let offset = FIRST_CORNER_AT; offset < COLOR_AT; offset += 4) {
        positions.push(view.getFloat32(at + offset, true));
      }
      colors.add(count++, view.getUint16(at + COLOR_AT, true));
    }
    reader.consume(at);
    return reader.window.length < FACET_BYTES;
  }
  while ((await reader.fill(FACET_BYTES)) && readWindow());

  const end = { place: `byte ${reader.offset}` };
  const hasSurplus = await reader.skipSurplus();
  if (count < declared) {
    const facets = `${count} of the ${declared} triangles that its header declares`;
    throw report.error(`the file is cut short: it ends after ${facets}`, end);
  }
  if (count > declared) {
    if (hasSurplus) throw report.error('the file is cut short: it ends within a triangle', end);
    report.warn(`the header's count is ${declared}, but the file holds ${count} triangles; read them all`, {
      place: `byte ${STL_HEADER_BYTES - 4}`,
    });
  }
  if (hasSurplus) report.warn('ignored data after the last triangle', end);

  return {
    vertices: { positions },
    elements: {
      corners: computedColumn(3 * count, (corner) => corner),
      sizes: computedColumn(count, () => 3),
    },
    elementColors: colors.list.column(1),
  };
}
