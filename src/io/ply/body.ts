import type { Locator } from '../file-report.ts';
import type { Element } from './header.ts';

/** One record, by property number. It is reused, and a list may have stale items beyond its length. */
export interface PlyRecord {
  /** A scalar's value, or a list's length. */
  values: Float64Array;
  lists: number[][];
}

export type RecordSink = (record: PlyRecord) => void;

/** The part of a PLY file after the header, in either encoding. */
export interface Body extends Locator {
  /** Passes `most` records to the sink. Returns their number, which is less if the file ends. */
  read(element: Element, most: number, sink: RecordSink): Promise<number>;
  /** What comes next, without consuming it, if it is laid out exactly as the element's records are. */
  peek(element: Element): Promise<PlyRecord | undefined>;
  /** Reads to the end of the file, and warns if there is more. */
  finish(): Promise<void>;
}

export function emptyRecord({ properties }: Element): PlyRecord {
  return { values: new Float64Array(properties.length), lists: properties.map(() => []) };
}

export function isLength(length: number): boolean {
  return Number.isInteger(length) && length >= 0;
}

export const SURPLUS_WARNING = 'ignored data beyond the counts in the header, so faces may be missing';
