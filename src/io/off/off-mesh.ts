import { ColorList } from '../colors.ts';
import { ElementList } from '../element-list.ts';
import type { FileReport, Locator } from '../file-report.ts';
import { GrowingArray } from '../growing-array.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { checkVertex } from '../records.ts';

/** The prefixes say what a vertex has. The counts may follow without a blank, as in ModelNet. */
export const KEYWORD = /^(ST)?C?N?C?4?n?OFF/i;
export const MAX_COLOR_NUMBERS = 4;

/** Knows what the records of an OFF file mean, whether they are text or binary. */
export class OffMesh {
  has = { uv: false, color: false, normal: false, weight: false, dimension: false };
  vertexCount = 0;
  private readonly report: FileReport;
  private readonly at: Locator;
  private readonly elements: ElementList;
  private readonly positions: GrowingArray<Float64Array>;
  private readonly normals: GrowingArray<Float32Array>;
  private readonly uvs: GrowingArray<Float32Array>;
  private readonly vertexColors: ColorList;
  private readonly faceColors: ColorList;

  constructor({ report, shelf }: ModelFile, at: Locator) {
    this.report = report;
    this.at = at;
    this.elements = new ElementList(report, shelf);
    this.positions = new GrowingArray(Float64Array, shelf);
    this.normals = new GrowingArray(Float32Array, shelf);
    this.uvs = new GrowingArray(Float32Array, shelf);
    this.vertexColors = new ColorList(shelf);
    this.faceColors = new ColorList(shelf);
  }

  /** The numbers of a vertex, without those of its colour. */
  get leastVertexWidth(): number {
    const { has } = this;
    return 3 + Number(has.weight) + (has.normal ? 3 : 0) + (has.uv ? 2 : 0);
  }

  useKeyword(keyword: string): void {
    // Only its case tells the N of normals from the n of a dimension.
    const prefixes = keyword.replace(/n(?=OFF)/, 'D').toUpperCase();
    const [uv, color, normal, weight, dimension] = Array.from('TCN4D', (letter) => prefixes.includes(letter));
    this.has = { uv, color, normal, weight, dimension };
  }

  addVertex(numbers: number[]): void {
    const { has } = this;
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
    if (numbers.length > (has.color ? MAX_COLOR_NUMBERS : 0))
      this.report.warn('ignored values that the header does not declare', this.at);
    this.vertexCount++;
  }

  /** `nextNumber` gives each corner's vertex, and `readColor` what follows them. */
  addFace(size: number, nextNumber: () => number, readColor: () => number[]): void {
    const { elements, faceColors, report, at } = this;
    if (!Number.isInteger(size) || size < 0)
      throw report.error(`a face cannot have ${size} corners; a count in the header may be wrong`, at);
    const readVertex = (): number => checkVertex(nextNumber(), this.vertexCount, report, at);
    const before = elements.count;
    if (size === 1) {
      elements.addPoint(readVertex());
    } else if (size === 2) {
      elements.addLine(readVertex(), readVertex());
    } else {
      for (let corner = 0; corner < size; corner++) elements.addCorner(readVertex());
      elements.closeFace(at);
    }

    const color = readColor();
    // One number is a place in a colour map, which no file carries.
    if (color.length < 3 || elements.count === before) return;
    faceColors.padTo(before);
    faceColors.add(color[0], color[1], color[2], color[3]);
  }

  finish(): PolygonModel {
    const { elements } = this;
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
}
