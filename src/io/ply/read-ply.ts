import type { Material } from '../../mesh/material.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { TextScanner } from '../input/text-scanner.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { checkCount, warnOfSurplus } from '../records.ts';
import { AsciiBody } from './ascii-body.ts';
import { BinaryBody } from './binary-body.ts';
import type { Body } from './body.ts';
import { type Element, type Header, readHeader } from './header.ts';
import { MeshBuilder } from './mesh-builder.ts';

/** Reads a PLY file in any of its three encodings. */
export async function readPly(reader: ByteReader, file: ModelFile): Promise<PolygonModel> {
  const { report } = file;
  const header = await readHeader(reader, report);
  const isAscii = header.encoding === 'ascii';
  const body: Body = isAscii
    ? new AsciiBody(new TextScanner(reader, report, header.lineCount + 1), report)
    : new BinaryBody(reader, header.encoding === 'binary_little_endian', report);
  const builder = new MeshBuilder(header, body, file);

  async function isNext(element: Element): Promise<boolean> {
    const record = await body.peek(element);
    return record !== undefined && builder.isPlausible(element, record);
  }

  /** Whether a record that the header did not count comes next. Only text shows where a vertex ends. */
  async function hasSurplus(element: Element, later: Element[]): Promise<boolean> {
    const isKnowable = isAscii
      ? ['vertex', 'face'].includes(element.name)
      : element.name === 'face' && later.every(({ count }) => count === 0);
    if (!isKnowable || !(await isNext(element))) return false;
    for (const other of later) {
      if (await isNext(other)) return false;
      if (other.count > 0) break;
    }
    return true;
  }

  // Records without properties take no room, however many there are.
  const elements = header.elements.filter(({ properties }) => properties.length > 0);
  for (const [index, element] of elements.entries()) {
    const later = elements.slice(index + 1);
    if (element.count === 0 && !(await hasSurplus(element, later))) continue;
    const sink = builder.sinkFor(element);
    let count = await body.read(element, element.count, sink);
    checkCount(element.name, count, element.count, report, body);
    while (await hasSurplus(element, later)) count += await body.read(element, 1, sink);
    warnOfSurplus(element.name, count, element.count, report);
  }
  await body.finish();
  return builder.finish(await materialsOf(header, file));
}

async function materialsOf({ textures }: Header, file: ModelFile): Promise<Material[]> {
  const materials: Material[] = [];
  for (const texture of textures) {
    const image = await file.loadImage(texture.path, texture);
    materials.push({ name: texture.path, baseColorTexture: image && { image } });
  }
  return materials;
}
