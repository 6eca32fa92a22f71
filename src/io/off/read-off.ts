import { type FileReport, quote } from '../file-report.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { TextScanner } from '../input/text-scanner.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { checkCount, isVertex, warnOfSurplus } from '../records.ts';
import { readBinaryOff } from './binary-off.ts';
import { KEYWORD, MAX_COLOR_NUMBERS, OffMesh } from './off-mesh.ts';

const HEAD_BYTES = 2 ** 12;
/** Comments, the keyword, and the rest of its line. */
const BINARY_HEADER = /^(?:\s|#.*\n)*(\w*OFF)[ \t]+BINARY[^\n]*\n/i;

/** Reads a Geomview OFF file, as text or binary. */
export async function readOff(reader: ByteReader, file: ModelFile): Promise<PolygonModel> {
  const [header, keyword] =
    BINARY_HEADER.exec(new TextDecoder('latin1').decode(await reader.peek(HEAD_BYTES))) ?? [];
  if (!header) return new OffParser(new TextScanner(reader, file.report), file).read();
  reader.consume(header.length);
  return readBinaryOff(reader, keyword, file);
}

class OffParser {
  private readonly text: TextScanner;
  private readonly report: FileReport;
  private readonly mesh: OffMesh;
  private vertexWidth = 3;

  constructor(text: TextScanner, file: ModelFile) {
    this.text = text;
    this.report = file.report;
    this.mesh = new OffMesh(file, text);
  }

  async read(): Promise<PolygonModel> {
    const { text, report } = this;
    const [vertexCount, faceCount] = await this.readHeader();
    const isVertexLine = (numbers: number[]): boolean =>
      numbers.length === this.vertexWidth && !this.isFace(numbers);
    await this.readRecords('vertex', vertexCount, () => this.readVertex(), isVertexLine);
    await this.readRecords(
      'face',
      faceCount,
      () => this.readFace(),
      (numbers) => this.isFace(numbers),
    );
    await text.readLines(() => report.warn('ignored data after the last face', text));
    return this.mesh.finish();
  }

  private async readHeader(): Promise<number[]> {
    const { text } = this;
    const numbers: number[] = [];
    const readLine = (): void => {
      const start = text.position;
      const keyword = KEYWORD.exec(text.readWord());
      text.position = start + (keyword?.[0].length ?? 0);
      if (keyword) this.mesh.useKeyword(keyword[0]);
      while (text.hasWord()) numbers.push(text.readNumber());
    };
    while (numbers.length < 2 + Number(this.mesh.has.dimension)) {
      if ((await text.readLines(readLine, 1)) === 0)
        throw this.report.error('the file is cut short in its header', text);
    }
    const header = { place: `line ${text.line - 1}` };
    if (this.mesh.has.dimension && numbers.shift() !== 3)
      throw this.report.error('the vertices are not in three dimensions', header);
    if (numbers.length > 3 || !numbers.every((count) => Number.isInteger(count) && count >= 0)) {
      throw this.report.error(
        `${quote(numbers.join(' '))} are not counts of vertices, faces and edges`,
        header,
      );
    }
    return numbers;
  }

  private async readRecords(
    noun: string,
    declared: number,
    readRecord: () => void,
    isRecord: (numbers: number[]) => boolean,
  ): Promise<void> {
    const { text, report } = this;
    let count = await text.readLines(readRecord, declared);
    checkCount(noun, count, declared, report, text);
    while (isRecord(await text.peekNumbers())) count += await text.readLines(readRecord, 1);
    warnOfSurplus(noun, count, declared, report);
  }

  private isFace([size, ...rest]: number[]): boolean {
    const isIndex = (value: number): boolean => isVertex(value, this.mesh.vertexCount);
    const colorNumbers = rest.length - size;
    // A line such as "1 0 0" is likelier to be a vertex than a point with a colour index.
    const fits =
      size >= 3 ? colorNumbers >= 0 && colorNumbers <= MAX_COLOR_NUMBERS : [0, 3, 4].includes(colorNumbers);
    const isLineToItself = size === 2 && rest[0] === rest[1];
    return (
      Number.isInteger(size) && size > 0 && fits && !isLineToItself && rest.slice(0, size).every(isIndex)
    );
  }

  private readVertex(): void {
    const { text, mesh } = this;
    const numbers: number[] = [];
    while (numbers.length < mesh.leastVertexWidth || text.hasWord()) numbers.push(text.readNumber());
    this.vertexWidth = numbers.length;
    mesh.addVertex(numbers);
  }

  private readFace(): void {
    const { text } = this;
    const size = text.readNumber();
    const readColor = (): number[] => {
      const color: number[] = [];
      while (text.hasWord()) color.push(text.readNumber());
      if (color.length > MAX_COLOR_NUMBERS)
        throw text.error(`the line has too many numbers for a face of ${size}`);
      return color;
    };
    this.mesh.addFace(size, () => text.readNumber(), readColor);
  }
}
