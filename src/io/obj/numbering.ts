import type { FileReport } from '../file-report.ts';
import { type Column, GrowingArray, type Shelf } from '../growing-array.ts';
import type { TextScanner } from '../input/text-scanner.ts';
import { NO_ENTRY } from '../vertices.ts';

/** Counts the vectors of one kind, which faces name by number. */
export class Numbering {
  count = 0;
  private readonly noun: string;
  private readonly text: TextScanner;
  /** A face may name a vector that comes later, so only the end of the file can tell if it exists. */
  private readonly highest = { number: 0, line: 0 };

  constructor(noun: string, text: TextScanner) {
    this.noun = noun;
    this.text = text;
  }

  /** Turns a number that counts up from 1, or back from -1, into an index. */
  resolve(number: number): number {
    if (number > this.highest.number) {
      this.highest.number = number;
      this.highest.line = this.text.line;
    }
    if (number > 0) return number - 1;
    if (number < 0 && -number <= this.count) return this.count + number;
    const reason = number === 0 ? 'OBJ counts from 1' : `only ${this.count} come before it`;
    throw this.text.error(`a face uses ${this.noun} ${number}, but ${reason}`);
  }

  checkReferences(report: FileReport): void {
    const { number, line } = this.highest;
    if (number <= this.count) return;
    throw report.error(`a face uses ${this.noun} ${number}, but the file has ${this.count}`, {
      place: `line ${line}`,
    });
  }
}

/** The normals or the texture coordinates, and which of them each corner has. */
export class AttributeTable extends Numbering {
  readonly values: GrowingArray<Float32Array>;
  /** Up to the last corner that has one. */
  private readonly entries: GrowingArray<Uint32Array>;

  constructor(noun: string, text: TextScanner, shelf: Shelf | undefined) {
    super(noun, text);
    this.values = new GrowingArray(Float32Array, shelf);
    this.entries = new GrowingArray(Uint32Array, shelf);
  }

  get isUsed(): boolean {
    return this.entries.length > 0;
  }

  use(corner: number, number: number): void {
    this.entries.padTo(corner, NO_ENTRY);
    this.entries.push(this.resolve(number));
  }

  truncate(cornerCount: number): void {
    this.entries.truncate(cornerCount);
  }

  /** Exporters number attributes that they never write, so a file without any is not at fault. */
  columns(
    cornerCount: number,
    report: FileReport,
  ): { values: Column<Float32Array>; entries: Column<Uint32Array> } | undefined {
    if (!this.isUsed || this.count === 0) return undefined;
    this.checkReferences(report);
    this.entries.padTo(cornerCount, NO_ENTRY);
    return { values: this.values, entries: this.entries };
  }
}
