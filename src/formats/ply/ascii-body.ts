import type { FileReport } from '../file-report.ts';
import type { TextScanner } from '../input/text-scanner.ts';
import { type Body, type RecordSink, SURPLUS_WARNING } from './body.ts';
import type { Element, Property } from './header.ts';

/** A record is a line. Reading on across line ends would let one lost number shift all the rest. */
export class AsciiBody implements Body {
  private readonly text: TextScanner;
  private readonly report: FileReport;

  constructor(text: TextScanner, report: FileReport) {
    this.text = text;
    this.report = report;
  }

  get place(): string {
    return this.text.place;
  }

  readElement({ properties, count }: Element, sink: RecordSink): Promise<number> {
    const scalars = new Float64Array(properties.length);
    return this.text.readLines(() => this.readRecord(properties, scalars, sink), count);
  }

  async finish(): Promise<void> {
    await this.text.readLines(() => this.report.warn(SURPLUS_WARNING, this));
  }

  private readRecord(properties: Property[], scalars: Float64Array, sink: RecordSink): void {
    const { text } = this;
    for (let index = 0; index < properties.length; index++) {
      const value = text.readNumber();
      if (properties[index].lengthType === undefined) scalars[index] = value;
      else this.readList(value, index === sink.list ? sink : undefined);
    }
    if (text.hasWord()) this.report.warn('ignored values that the header does not declare', this);
    sink.takeRecord(scalars);
  }

  private readList(length: number, sink: RecordSink | undefined): void {
    if (!Number.isInteger(length) || length < 0) {
      throw this.text.error(`a list cannot have ${length} items; a count in the header may be wrong`);
    }
    for (let index = 0; index < length; index++) {
      const item = this.text.readNumber();
      sink?.takeItem?.(item);
    }
  }
}
