import { ColorList } from '../colors.ts';
import { ElementList } from '../element-list.ts';
import { type FileReport, quote } from '../file-report.ts';
import { GrowingArray } from '../growing-array.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { TextScanner } from '../input/text-scanner.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { checkCount, checkVertex, isVertex, warnOfSurplus } from '../records.ts';

/** The prefixes say what a vertex has. The counts may follow without a blank, as in ModelNet. */
const KEYWORD = /^(ST)?C?N?C?4?n?OFF/i;
const MAX_COLOR_NUMBERS = 4;

/** Reads a Geomview OFF file in its text form. */
export async function readOff(reader: ByteReader, file: ModelFile): Promise<PolygonModel> {
  return new OffParser(new TextScanner(reader, file.report), file).read();
}

class OffParser {
  private readonly text: TextScanner;
  private readonly report: FileReport;
  private readonly elements: ElementList;
  private readonly positions: GrowingArray<Float64Array>;
  private readonly normals: GrowingArray<Float32Array>;
  private readonly uvs: GrowingArray<Float32Array>;
  private readonly vertexColors: ColorList;
  private readonly faceColors: ColorList;
  private has = { uv: false, color: false, normal: false, weight: false, dimension: false };
  private vertexCount = 0;
  private vertexWidth = 3;

  constructor(text: TextScanner, { report, shelf }: ModelFile) {
    this.text = text;
    this.report = report;
    this.elements = new ElementList(report, shelf);
    this.positions = new GrowingArray(Float64Array, shelf);
    this.normals = new GrowingArray(Float32Array, shelf);
    this.uvs = new GrowingArray(Float32Array, shelf);
    this.vertexColors = new ColorList(shelf);
    this.faceColors = new ColorList(shelf);
  }

  async read(): Promise<PolygonModel> {
    const { text, report, elements } = this;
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

    if (elements.count === 0)
      for (let vertex = 0; vertex < this.vertexCount; vertex++) elements.addPoint(vertex);
    return {
      vertices: {
        positions: this.positions,
        normals: this.has.normal ? this.normals : undefined,
        uvs: this.has.uv ? this.uvs : undefined,
        colors: this.vertexColors.column(),
      },
      elements: elements.columns,
      elementColors: this.faceColors.column(),
    };
  }

  private async readHeader(): Promise<number[]> {
    const { text } = this;
    const numbers: number[] = [];
    const readLine = (): void => {
      const start = text.position;
      const keyword = KEYWORD.exec(text.readWord());
      text.position = start + (keyword?.[0].length ?? 0);
      if (keyword) {
        // Only its case tells the N of normals from the n of a dimension.
        const prefixes = keyword[0].replace(/n(?=OFF)/, 'D').toUpperCase();
        const [uv, color, normal, weight, dimension] = Array.from('TCN4D', (letter) =>
          prefixes.includes(letter),
        );
        this.has = { uv, color, normal, weight, dimension };
      }
      if (text.hasWord() && text.acceptKeyword('binary'))
        throw text.error('binary OFF cannot be read, only text');
      while (text.hasWord()) numbers.push(text.readNumber());
    };
    while (numbers.length < 2 + Number(this.has.dimension)) {
      if ((await text.readLines(readLine, 1)) === 0)
        throw this.report.error('the file is cut short in its header', text);
    }
    const header = { place: `line ${text.line - 1}` };
    if (this.has.dimension && numbers.shift() !== 3)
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
    const isIndex = (value: number): boolean => isVertex(value, this.vertexCount);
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
    const { text, has } = this;
    const numbers: number[] = [];
    const least = 3 + Number(has.weight) + (has.normal ? 3 : 0) + (has.uv ? 2 : 0);
    while (numbers.length < least || text.hasWord()) numbers.push(text.readNumber());
    this.vertexWidth = numbers.length;

    const position = numbers.splice(0, has.weight ? 4 : 3);
    for (let axis = 0; axis < 3; axis++) this.positions.push(position[axis] / (position[3] ?? 1));
    if (has.normal) for (const value of numbers.splice(0, 3)) this.normals.push(value);
    if (has.uv) {
      const [u, v] = numbers.splice(-2);
      this.uvs.push(u);
      this.uvs.push(1 - v);
    }
    if (has.color)
      this.vertexColors.add(numbers[0], numbers[1] ?? Number.NaN, numbers[2] ?? Number.NaN, numbers[3]);
    if (numbers.length > (has.color ? MAX_COLOR_NUMBERS : 0)) {
      this.report.warn('ignored values that the header does not declare', text);
    }
    this.vertexCount++;
  }

  private readFace(): void {
    const { text, elements, faceColors } = this;
    const size = text.readNumber();
    if (!Number.isInteger(size) || size < 0) {
      throw text.error(`a face cannot have ${size} corners; a count in the header may be wrong`);
    }
    const readVertex = (): number => checkVertex(text.readNumber(), this.vertexCount, this.report, text);
    const before = elements.count;
    if (size === 1) {
      elements.addPoint(readVertex());
    } else if (size === 2) {
      elements.addLine(readVertex(), readVertex());
    } else {
      for (let corner = 0; corner < size; corner++) elements.addCorner(readVertex());
      elements.closeFace(text);
    }

    const color: number[] = [];
    while (text.hasWord()) color.push(text.readNumber());
    if (color.length > MAX_COLOR_NUMBERS)
      throw text.error(`the line has too many numbers for a face of ${size}`);
    // One number is a place in a colour map, which no file carries.
    if (color.length < 3 || elements.count === before) return;
    faceColors.padTo(before);
    faceColors.add(color[0], color[1], color[2], color[3]);
  }
}
