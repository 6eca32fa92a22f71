import type { FileReport } from '../file-report.ts';
import { scanPlainLine } from '../input/numbers.ts';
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

const MAX_PLAIN_NUMBERS = 256;

function listsOf({ properties }: Element): boolean[] {
  return properties.map(({ lengthType }) => lengthType !== undefined);
}

/** Returns whether the first `count` numbers make exactly one record. */
function fillRecord(
  { values, lists }: PlyRecord,
  isList: boolean[],
  numbers: ArrayLike<number>,
  count: number,
): boolean {
  let at = 0;
  for (let index = 0; index < isList.length; index++) {
    if (at >= count) return false;
    const value = numbers[at++];
    values[index] = value;
    if (!isList[index]) continue;
    if (!isLength(value) || value > count - at) return false;
    const list = lists[index];
    for (let item = 0; item < value; item++) list[item] = numbers[at++];
  }
  return at === count;
}

/** A record is a line. Reading on across line ends would let one lost number shift all the rest. */
export class AsciiBody implements Body {
  private readonly text: TextScanner;
  private readonly report: FileReport;
  private readonly numbers = new Float64Array(MAX_PLAIN_NUMBERS);

  constructor(text: TextScanner, report: FileReport) {
    this.text = text;
    this.report = report;
  }

  get place(): string {
    return this.text.place;
  }

  read(element: Element, most: number, sink: RecordSink): Promise<number> {
    const record = emptyRecord(element);
    const isList = listsOf(element);
    const { text, numbers } = this;
    return text.readLines(() => {
      const start = text.position;
      if (!fillRecord(record, isList, numbers, scanPlainLine(text, numbers))) {
        text.position = start;
        this.readRecord(element, record);
      }
      sink(record);
    }, most);
  }

  async peek(element: Element): Promise<PlyRecord | undefined> {
    const numbers = await this.text.peekNumbers();
    const record = emptyRecord(element);
    return fillRecord(record, listsOf(element), numbers, numbers.length) ? record : undefined;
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
