// The tags of a TIFF's first image, in the classic form or as BigTIFF.

/** The bytes of a value of each type that holds whole numbers. */
const TYPE_BYTES: Record<number, number> = { 1: 1, 3: 2, 4: 4, 7: 1, 16: 8 };
const CLASSIC = 42;
const BIG = 43;

const TAGS = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
};

export interface TiffDirectory {
  isLittleEndian: boolean;
  /** Empty if the image lacks the tag. */
  valuesOf(tag: keyof typeof TAGS): number[];
}

/** Nothing if the file is of another kind. */
export function tiffDirectoryOf(view: DataView): TiffDirectory | undefined {
  const isLittleEndian = view.getUint16(0) === 0x4949;
  const version = view.getUint16(2, isLittleEndian);
  if (!(isLittleEndian || view.getUint16(0) === 0x4d4d) || ![CLASSIC, BIG].includes(version))
    return undefined;

  const numberAt = (at: number, bytes: number): number =>
    bytes === 8
      ? Number(view.getBigUint64(at, isLittleEndian))
      : view[bytes === 4 ? 'getUint32' : bytes === 2 ? 'getUint16' : 'getUint8'](at, isLittleEndian);
  const [wordBytes, countBytes] = version === BIG ? [8, 8] : [4, 2];
  const start = numberAt(wordBytes, wordBytes);
  const entries = new Map<number, number>();
  for (let i = 0, at = start + countBytes; i < numberAt(start, countBytes); i++, at += 4 + 2 * wordBytes)
    entries.set(numberAt(at, 2), at);

  function valuesOf(tag: keyof typeof TAGS): number[] {
    const at = entries.get(TAGS[tag]);
    if (at === undefined) return [];
    const [bytes, count, field] = [
      TYPE_BYTES[numberAt(at + 2, 2)],
      numberAt(at + 4, wordBytes),
      at + 4 + wordBytes,
    ];
    const first = bytes * count > wordBytes ? numberAt(field, wordBytes) : field;
    if (!(first + bytes * count <= view.byteLength)) throw new Error('a tag runs past the end');
    return Array.from({ length: count }, (_, i) => numberAt(first + bytes * i, bytes));
  }
  return { isLittleEndian, valuesOf };
}
