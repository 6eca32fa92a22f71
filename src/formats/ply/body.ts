import type { Locator } from '../file-report.ts';
import type { Element } from './header.ts';

/** Takes the records of one element. */
export interface RecordSink {
  /** The number of the list property whose items are wanted, if any. */
  list?: number;
  takeItem?(item: number): void;
  /** Ends a record, after its items. `scalars` has a place for each property, and is reused. */
  takeRecord(scalars: Float64Array): void;
}

/** The part of a PLY file after the header, in either encoding. */
export interface Body extends Locator {
  /** Passes an element's records to the sink. Returns their number, which is less if the file ends. */
  readElement(element: Element, sink: RecordSink): Promise<number>;
  /** Reads to the end of the file, and warns if there is more than the header declares. */
  finish(): Promise<void>;
}

export const SURPLUS_WARNING = 'ignored data beyond the counts in the header, so faces may be missing';
