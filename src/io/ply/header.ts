import type { ZminError } from '../../errors.ts';
import { type FileReport, type Locator, quote } from '../file-report.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { decodeText } from '../input/bytes.ts';

export const SCALAR_BYTES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
} as const;

export type ScalarType = keyof typeof SCALAR_BYTES;

const TYPE_ALIASES = new Map<string, ScalarType>([
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;
const MAX_HEADER_BYTES = 2 ** 20;

export interface Property {
  name: string;
  type: ScalarType;
  /** The type of a list's length. A scalar has none. */
  lengthType: ScalarType | undefined;
}

/** A table of `count` records. Its place is the line of the header that declares it. */
export interface Element extends Locator {
  name: string;
  count: number;
  properties: Property[];
}

/** Names are in lower case. */
export interface Header {
  encoding: (typeof ENCODINGS)[number];
  elements: Element[];
  /** From MeshLab's "comment TextureFile" lines. */
  textures: (Locator & { path: string })[];
  lineCount: number;
}

/** Reads a PLY header, and leaves the reader at the first byte of the body. */
export async function readHeader(reader: ByteReader, report: FileReport): Promise<Header> {
  const lines = await takeHeaderLines(reader, report);
  const elements: Element[] = [];
  const textures: Header['textures'] = [];
  let encoding: Header['encoding'] | undefined;

  for (const [index, line] of lines.entries()) {
    const place = `line ${index + 1}`;
    const error = (cause: string): ZminError => report.error(`${quote(line)} ${cause}`, { place });
    const [keyword, ...words] = line.replace(/#.*/, '').trim().toLowerCase().split(/\s+/);
    const texture = /^\s*comment\s+TextureFile\s+(\S.*)/i.exec(line);

    if (texture) {
      textures.push({ path: texture[1].trim(), place });
    } else if (keyword === 'format') {
      encoding = ENCODINGS.find((known) => known === words[0]);
      if (!encoding) throw error(`names none of ${ENCODINGS.join(', ')}`);
    } else if (keyword === 'element') {
      if (words.length !== 2 || !/^\+?\d+$/.test(words[1])) throw error('needs a name and a count');
      elements.push({ name: words[0], count: Number(words[1]), properties: [], place });
    } else if (keyword === 'property') {
      const element = elements.at(-1);
      if (!element) throw error('comes before any element');
      element.properties.push(parseProperty(words, error));
    } else if (elements.length > 0 && !['', 'comment', 'obj_info'].includes(keyword)) {
      // Above the elements, old exporters write bare remarks. Among them, this may be a lost property.
      report.warn(`skipped the unknown header line ${quote(line)}`, { place }, 'unknown header line');
    }
  }
  if (!encoding) throw report.error('the header has no "format" line');
  return { encoding, elements, textures, lineCount: lines.length + 1 };
}

/** Consumes the header, and returns its lines before "end_header". */
async function takeHeaderLines(reader: ByteReader, report: FileReport): Promise<string[]> {
  const head = await reader.peek(MAX_HEADER_BYTES);
  // One character for each byte, so that a place in the text is a place in the file.
  const text = new TextDecoder('latin1').decode(head);
  const end = /(\r\n?|\n)[^\S\r\n]*end_header[^\S\r\n]*(\r*\n|\r|$)/i.exec(text);
  if (!end) {
    const cause = head.length < MAX_HEADER_BYTES ? 'the file is cut short' : 'the header is too long';
    throw report.error(`${cause}: there is no "end_header"`, { place: `byte ${head.length}` });
  }

  // Where lines end in CR alone, an LF after the last one is the first byte of the body.
  const [ending, lineEndBefore, lineEndAfter] = end;
  const overshoot = lineEndBefore === '\r' ? Math.max(lineEndAfter.length - 1, 0) : 0;
  reader.consume(end.index + ending.length - overshoot);
  return decodeText(head.subarray(0, end.index)).split(/\r\n?|\n/);
}

function parseProperty(words: string[], error: (cause: string) => ZminError): Property {
  const isList = words[0] === 'list';
  const [type, name] = isList ? words.slice(2) : words;
  if (name === undefined) throw error('needs a type and a name');

  function parseType(word: string): ScalarType {
    const known = Object.hasOwn(SCALAR_BYTES, word) ? (word as ScalarType) : TYPE_ALIASES.get(word);
    if (!known) throw error(`has the unknown type ${quote(word)}`);
    return known;
  }
  return { name, type: parseType(type), lengthType: isList ? parseType(words[1]) : undefined };
}
