import type { FileReport } from '../file-report.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { type Body, type RecordSink, SURPLUS_WARNING } from './body.ts';
import { type Element, SCALAR_BYTES, type ScalarType } from './header.ts';

/** A property with its sizes looked up. A scalar has a `lengthBytes` of 0. */
interface Field {
  type: ScalarType;
  bytes: number;
  lengthType: ScalarType;
  lengthBytes: number;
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

  async readElement({ properties, count }: Element, sink: RecordSink): Promise<number> {
    const fields = properties.map(({ type, lengthType }) => ({
      type,
      bytes: SCALAR_BYTES[type],
      lengthType: lengthType ?? type,
      lengthBytes: lengthType ? SCALAR_BYTES[lengthType] : 0,
    }));
    let done = 0;
    do done += this.readWindow(fields, count - done, sink);
    while (done < count && (await this.reader.widen()));
    return done;
  }

  async finish(): Promise<void> {
    const at = { place: this.place };
    let hasSurplus = false;
    // Some writers end with a line end, or pad with zeros.
    for await (const chunk of this.reader.rest(Infinity)) {
      hasSurplus ||= chunk.some((byte) => byte !== 0 && byte !== 0x0a && byte !== 0x0d);
    }
    if (hasSurplus) this.report.warn(SURPLUS_WARNING, at);
  }

  /** Consumes the whole records that have arrived, `most` at most, and counts them. */
  private readWindow(fields: Field[], most: number, sink: RecordSink): number {
    const { window } = this.reader;
    this.view = new DataView(window.buffer, window.byteOffset, window.length);
    const scalars = new Float64Array(fields.length);
    let count = 0;
    for (; count < most && this.recordEnd(fields, window.length) <= window.length; count++) {
      this.readRecord(fields, scalars, sink);
    }
    this.reader.consume(this.position);
    this.position = 0;
    return count;
  }

  /** Where the current record ends, or Infinity if the length of one of its lists is yet to arrive. */
  private recordEnd(fields: Field[], available: number): number {
    let at = this.position;
    for (const { bytes, lengthType, lengthBytes } of fields) {
      if (at + lengthBytes > available) return Infinity;
      const length = lengthBytes === 0 ? 1 : this.scalarAt(at, lengthType);
      if (!Number.isInteger(length) || length < 0) {
        throw this.report.error(`a list cannot have ${length} items`, this);
      }
      at += lengthBytes + length * bytes;
    }
    return at;
  }

  private readRecord(fields: Field[], scalars: Float64Array, sink: RecordSink): void {
    let at = this.position;
    for (let index = 0; index < fields.length; index++) {
      const { type, bytes, lengthType, lengthBytes } = fields[index];
      if (lengthBytes === 0) {
        scalars[index] = this.scalarAt(at, type);
        at += bytes;
        continue;
      }
      const end = at + lengthBytes + this.scalarAt(at, lengthType) * bytes;
      if (index === sink.list) {
        for (at += lengthBytes; at < end; at += bytes) sink.takeItem?.(this.scalarAt(at, type));
      }
      at = end;
    }
    sink.takeRecord(scalars);
    this.position = at;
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
