// The binary form of OFF. After the keyword's line, every number takes four bytes.

import { MAX_CORNERS } from '../element-list.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { viewOf } from '../input/bytes.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { checkCount } from '../records.ts';
import { MAX_COLOR_NUMBERS, OffMesh } from './off-mesh.ts';

/** With the longest face's count, corners and colour. */
const MAX_RECORD_BYTES = 4 * (MAX_CORNERS + 2 + MAX_COLOR_NUMBERS);

/** The reader is at the first number. */
export async function readBinaryOff(
  reader: ByteReader,
  keyword: string,
  file: ModelFile,
): Promise<PolygonModel> {
  const { report } = file;
  let view = viewOf(await reader.peek(MAX_RECORD_BYTES));
  let position = 0;
  const at = {
    get place() {
      return `byte ${reader.offset + position}`;
    },
  };
  const mesh = new OffMesh(file, at);
  mesh.useKeyword(keyword);

  // Geomview has the high byte first, and some writers have it last. Counts read the wrong way round are huge.
  const sizeIn = (isLittle: boolean): number => view.getUint32(0, isLittle) + view.getUint32(4, isLittle);
  const isLittleEndian = view.byteLength >= 8 && sizeIn(true) < sizeIn(false);
  const next = (type: 'getInt32' | 'getFloat32'): number => {
    if (position + 4 > view.byteLength) throw report.error('the file is cut short', at);
    position += 4;
    return view[type](position - 4, isLittleEndian);
  };
  const whole = (): number => next('getInt32');
  const reals = (length: number): number[] => Array.from({ length }, () => next('getFloat32'));

  async function readRecords(noun: string, declared: number, readRecord: () => void): Promise<void> {
    let count = 0;
    for (let isLast = false; count < declared; count++) {
      if (!isLast && view.byteLength - position < MAX_RECORD_BYTES) {
        reader.consume(position);
        isLast = !(await reader.fill(2 * MAX_RECORD_BYTES));
        [view, position] = [viewOf(reader.window), 0];
      }
      if (position === view.byteLength) break;
      readRecord();
    }
    checkCount(noun, count, declared, report, at);
  }

  function readColor(): number[] {
    const length = whole();
    if (length < 0 || length > MAX_COLOR_NUMBERS)
      throw report.error(`a colour cannot have ${length} numbers`, at);
    return reals(length);
  }

  if (mesh.has.dimension && whole() !== 3) throw report.error('the vertices are not in three dimensions', at);
  const [vertexCount, faceCount] = [whole(), whole(), whole()];
  if (vertexCount < 0 || faceCount < 0) throw report.error('a count in the header is negative', at);
  const width = mesh.leastVertexWidth + (mesh.has.color ? MAX_COLOR_NUMBERS : 0);
  await readRecords('vertex', vertexCount, () => mesh.addVertex(reals(width)));
  await readRecords('face', faceCount, () => {
    const size = whole();
    if (size > MAX_CORNERS)
      throw report.error(`a face has ${size} corners, and the limit is ${MAX_CORNERS}`, at);
    mesh.addFace(size, whole, readColor);
  });
  reader.consume(position);
  if (await reader.skipSurplus()) report.warn('ignored data after the last face');
  return mesh.finish();
}
