import type { FileReport } from '../file-report.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { viewOf } from '../input/bytes.ts';
import {
  type Body,
  emptyRecord,
  isLength,
  type PlyRecord,
  type RecordSink,
  SURPLUS_WARNING,
} from './body.ts';
import { type Element, SCALAR_BYTES, type ScalarType } from './header.ts';

/** A property with its sizes looked up. A scalar has a `lengthBytes` of 0. */
interface Field {
  type: ScalarType;
  bytes: number;
  lengthType: ScalarType;
  lengthBytes: number;
}

function fieldsOf({ properties }: Element): Field[] {
  return properties.map(({ type, lengthType }) => ({
    type,
    bytes: SCALAR_BYTES[type],
    lengthType: lengthType ?? type,
    lengthBytes: lengthType ? SCALAR_BYTES[lengthType] : 0,
  }));
}

export class BinaryBody implements Body {
  private readonly reader: ByteReader;
  private readonly isLittleEndian: boolean;
  private readonly report: FileReport;
  private view: DataView = new DataView(new ArrayBuffer(0));
  /** Where in the reader's window the current record begins. */
  private position = 0;

  constructor(reader: ByteReader, isLittleEndian: boolean, report: FileReport) {
    this.reader = reader;
    this.isLittleEndian = isLittleEndian;
    this.report = report;
  }

  get place(): string {
    return `byte ${this.reader.offset + this.position}`;
  }

  async read(element: Element, most: number, sink: RecordSink): Promise<number> {
    const fields = fieldsOf(element);
    const record = emptyRecord(element);
    let done = 0;
    do done += this.readWindow(fields, most - done, record, sink);
    while (done < most && (await this.reader.widen()));
    return done;
  }

  async peek(element: Element): Promise<PlyRecord | undefined> {
    const { reader } = this;
    const fields = fieldsOf(element);
    do this.view = viewOf(reader.window);
    while (this.recordEnd(fields) > reader.window.length && (await reader.widen()));
    if (!(this.recordEnd(fields) <= reader.window.length)) return undefined;
    const record = emptyRecord(element);
    this.readRecord(fields, record);
    return record;
  }

  async finish(): Promise<void> {
    const at = { place: this.place };
    if (await this.reader.skipSurplus()) this.report.warn(SURPLUS_WARNING, at);
  }

  /** Consumes the whole records that have arrived, `most` at most, and counts them. */
  private readWindow(fields: Field[], most: number, record: PlyRecord, sink: RecordSink): number {
    this.view = viewOf(this.reader.window);
    let count = 0;
    for (; count < most; count++) {
      const end = this.recordEnd(fields);
      if (Number.isNaN(end)) throw this.report.error('a list has an impossible length', this);
      if (end > this.reader.window.length) break;
      this.readRecord(fields, record);
      sink(record);
      this.position = end;
    }
    this.reader.consume(this.position);
    this.position = 0;
    return count;
  }

  /** Where the current record ends: Infinity if a list's length is yet to arrive, NaN if it is impossible. */
  private recordEnd(fields: Field[]): number {
    const available = this.reader.window.length;
    let at = this.position;
    for (const { bytes, lengthType, lengthBytes } of fields) {
      if (at + lengthBytes > available) return Infinity;
      const length = lengthBytes === 0 ? 1 : this.scalarAt(at, lengthType);
      if (!isLength(length)) return Number.NaN;
      at += lengthBytes + length * bytes;
    }
    return at;
  }

  private readRecord(fields: Field[], { values, lists }: PlyRecord): void {
    let at = this.position;
    for (let index = 0; index < fields.length; index++) {
      const { type, bytes, lengthType, lengthBytes } = fields[index];
      const value = this.scalarAt(at, lengthType);
      values[index] = value;
      at += lengthBytes || bytes;
      if (lengthBytes === 0) continue;
      for (let item = 0; item < value; item++, at += bytes) lists[index][item] = this.scalarAt(at, type);
    }
  }

  private scalarAt(at: number, type: ScalarType): number {
    const { view, isLittleEndian } = this;
    switch (type) {
      case 'float32':
        return view.getFloat32(at, isLittleEndian);
      case 'int32':
        return view.getInt32(at, isLittleEndian);
      case 'uint8':
        return view.getUint8(at);
      case 'uint32':
        return view.getUint32(at, isLittleEndian);
      case 'float64':
        return view.getFloat64(at, isLittleEndian);
      case 'int8':
        return view.getInt8(at);
      case 'int16':
        return view.getInt16(at, isLittleEndian);
      case 'uint16':
        return view.getUint16(at, isLittleEndian);
      case 'int64':
        return Number(view.getBigInt64(at, isLittleEndian));
      case 'uint64':
        return Number(view.getBigUint64(at, isLittleEndian));
    }
  }
}
