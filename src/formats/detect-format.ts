import { type FileReport, quote } from './file-report.ts';
import type { ByteReader } from './input/byte-reader.ts';

export type Format = 'ply' | 'obj';

const HEAD_BYTES = 2 ** 16;

const OBJ_OPENING = /^(v|[ogs]|mtllib|usemtl)\s/i;
const OBJ_GEOMETRY = /^[ \t]*(v[tn]?|f)[ \t]+[-+.\d]/im;

/** How files begin that people take for a model that we read. */
const OTHER_SIGNATURES: [signature: RegExp, description: string][] = [
  [/^solid\b/i, 'an STL file'],
  [/^(ST)?C?N?4?n?OFF\b/i, 'an OFF file'],
  [/^glTF/, 'a binary glTF file'],
  [/^\{.*"(asset|accessors|bufferViews|meshes|scenes)"/s, 'a glTF file'],
  [/^[{[]\s*["{]/, 'a JSON file'],
  [/^(?=<).*<(!doctype html|html|head|body)\b/is, 'a web page'],
  [/^(?=<).*<COLLADA\b/s, 'a COLLADA file'],
  [/^<[?!a-z]/i, 'an XML file'],
  [/^(Kaydara FBX|; FBX)/, 'an FBX file'],
  [/^ISO-10303-21/, 'a STEP file'],
  [/^BLENDER/, 'a Blender file'],
  [/^newmtl\s/i, 'an MTL material library'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer (run "git lfs pull")'],
  [/^PK\p{Cc}{2}/u, 'a ZIP archive'],
  [/^.{257}ustar/s, 'a tar archive'],
];

/** Decides by content, and consumes nothing. The error for any other file says what it is. */
export async function detectFormat(reader: ByteReader, report: FileReport): Promise<Format> {
  const head = await reader.peek(HEAD_BYTES);
  const isWholeFile = head.length < HEAD_BYTES;
  const text = new TextDecoder().decode(head);
  const content = text.replace(/#[^\r\n]*/g, '').trimStart();

  if (isWholeFile && text.trim() === '') throw report.error('the file is empty');
  if (/^\s*ply\s/i.test(text)) return 'ply';

  const other = isBinaryStl(head)
    ? 'an STL file'
    : OTHER_SIGNATURES.find(([signature]) => signature.test(content))?.[1];
  if (other) throw report.error(`this is ${other}; only PLY and OBJ models can be read`);

  // OBJ has no signature, and its first statement may come after any length of comments.
  if (content === '' || OBJ_OPENING.test(content) || OBJ_GEOMETRY.test(content)) return 'obj';
  throw report.error(`this is not a PLY or OBJ model: it begins ${quote(text)}`);
}

/** Binary STL has no signature either: 80 free bytes, a count, then facets led by a unit or zero normal. */
function isBinaryStl(head: Uint8Array): boolean {
  if (head.length < 84 + 50) return false;
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const normalLength = Math.hypot(...[84, 88, 92].map((at) => view.getFloat32(at, true)));
  return Math.abs(normalLength - 1) < 0.01 || (normalLength === 0 && view.getUint32(80, true) > 0);
}
