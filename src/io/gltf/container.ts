import { type FileReport, quote } from '../file-report.ts';
import { decodeText, hasText, viewOf } from '../input/bytes.ts';

/** A glTF file before any check of what it says. */
export interface Container {
  json: unknown;
  /** The binary chunk of a GLB. */
  binary?: Uint8Array;
}

const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
/** The longest string of V8. */
const MAX_JSON_BYTES = 2 ** 29 - 24;
/** Writers pad with blanks, as they should, or with zeros. */
const LAST_PADDING_BYTE = 0x20;

/** Where V8's message puts a fault, or -1. It gives a position, or quotes up to ten characters on each side. */
function faultIn(text: string, message: string): number {
  const [, token, excerpt] =
    /^Unexpected token '(.)', (?:\.{3})?"(.*)"(?:\.{3})? is not valid/s.exec(message) ?? [];
  if (excerpt) return text.indexOf(excerpt) + excerpt.lastIndexOf(token, 10);
  return Number(/position (\d+)/.exec(message)?.[1] ?? (/end of/i.test(message) ? text.length : -1));
}

function parseJson(bytes: Uint8Array, report: FileReport): unknown {
  if (bytes.length > MAX_JSON_BYTES) {
    throw report.error(`the JSON is longer than ${MAX_JSON_BYTES} bytes; a GLB can hold larger buffers`);
  }
  const text = decodeText(
    bytes.subarray(0, bytes.findLastIndex((byte) => byte > LAST_PADDING_BYTE) + 1),
    () => report.warn('the JSON is not UTF-8, so its names were read as Western'),
  );
  try {
    return JSON.parse(text);
  } catch (cause) {
    const at = faultIn(text, (cause as SyntaxError).message);
    if (at < 0) throw report.error('the JSON is not valid', undefined, { cause });
    const place = `line ${text.slice(0, at).split(/\r\n?|\n/).length}`;
    const problem =
      at < text.length
        ? `the JSON is not valid at ${quote(text.slice(at))}`
        : 'the file is cut short within its JSON';
    throw report.error(problem, { place }, { cause });
  }
}

/** Splits a GLB into its chunks, or takes the whole of any other file for JSON. */
export function openContainer(bytes: Uint8Array, report: FileReport): Container {
  const view = viewOf(bytes);
  if (!hasText(view, 0, 'glTF')) return { json: parseJson(bytes, report) };

  function need(length: number, what: string): void {
    if (length <= bytes.length) return;
    throw report.error(`the file is cut short: ${what} runs to byte ${length}`, {
      place: `byte ${bytes.length}`,
    });
  }
  function chunkAt(start: number, name: string): Uint8Array {
    const end = start + CHUNK_HEADER_BYTES + view.getUint32(start, true);
    need(end, `its ${name} chunk`);
    return bytes.subarray(start + CHUNK_HEADER_BYTES, end);
  }

  need(HEADER_BYTES + CHUNK_HEADER_BYTES, 'its header');
  const version = view.getUint32(4, true);
  if (version !== 2)
    throw report.error(`this is a GLB of version ${version}; only 2 can be read`, { place: 'byte 4' });
  if (!hasText(view, HEADER_BYTES + 4, 'JSON')) {
    throw report.error('the first chunk is not JSON', { place: `byte ${HEADER_BYTES + 4}` });
  }
  const json = chunkAt(HEADER_BYTES, 'JSON');
  const jsonEnd = HEADER_BYTES + CHUNK_HEADER_BYTES + json.length;
  // Some writers leave the padding out of the chunk's length.
  const binaryAt = [jsonEnd, 4 * Math.ceil(jsonEnd / 4)].find((at) => hasText(view, at + 4, 'BIN'));
  if (binaryAt === undefined) need(view.getUint32(8, true), 'by its header it');
  return {
    json: parseJson(json, report),
    binary: binaryAt === undefined ? undefined : chunkAt(binaryAt, 'binary'),
  };
}
