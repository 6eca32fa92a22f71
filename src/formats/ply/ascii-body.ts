import type { FileReport } from '../file-report.ts';
import type { TextScanner } from '../input/text-scanner.ts';
import {
  type Body,
  emptyRecord,
  isLength,
  type PlyRecord,
  type RecordSink,
  SURPLUS_WARNING,
} from './body.ts';
import type { Element } from './header.ts';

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

  read(element: Element, most: number, sink: RecordSink): Promise<number> {
    const record = emptyRecord(element);
    return this.text.readLines(() => {
      this.readRecord(element, record);
      sink(record);
    }, most);
  }

  async peek(element: Element): Promise<PlyRecord | undefined> {
    const numbers = await this.text.peekNumbers();
    const record = emptyRecord(element);
    for (const [index, { lengthType }] of element.properties.entries()) {
      const value = numbers.shift();
      if (value === undefined || (lengthType && !(isLength(value) && value <= numbers.length)))
        return undefined;
      record.values[index] = value;
      if (lengthType) record.lists[index] = numbers.splice(0, value);
    }
    return numbers.length === 0 ? record : undefined;
  }

  async finish(): Promise<void> {
    await this.text.readLines(() => this.report.warn(SURPLUS_WARNING, this));
  }

  private readRecord({ properties }: Element, { values, lists }: PlyRecord): void {
    const { text } = this;
    for (let index = 0; index < properties.length; index++) {
      const value = text.readNumber();
      values[index] = value;
      if (properties[index].lengthType === undefined) continue;
      if (!isLength(value))
        throw text.error(`a list cannot have ${value} items; a count in the header may be wrong`);
      for (let item = 0; item < value; item++) lists[index][item] = text.readNumber();
    }
    if (text.hasWord()) this.report.warn('ignored values that the header does not declare', this);
  }
}
