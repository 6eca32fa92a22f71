import { hasSignature } from './baked/format.ts';
import { type FileReport, quote } from './file-report.ts';
import { formatNames } from './formats.ts';
import type { ByteReader } from './input/byte-reader.ts';
import { isBinaryStl, STL_HEADER_BYTES } from './stl/facets.ts';

export type Format =
  'obj' | 'ply' | 'off' | 'ascii-stl' | 'binary-stl' | 'gltf' | 'zip' | 'step' | 'iges' | 'zmin';

const HEAD_BYTES = 2 ** 16;

const ZIP = /^PK\p{Cc}{2}.\0/su;

const SIGNATURES: [signature: RegExp, format: Format][] = [
  [/^(\/\*.*?\*\/\s*)?ISO-10303-21/s, 'step'],
  [/^solid.*?\b(facet|endsolid)\b|^facet\s+normal/is, 'ascii-stl'],
  [/^(ST)?C?N?C?4?n?OFF(?![a-z])/i, 'off'],
  // OFF's keyword is optional: then come its counts, and a vertex.
  [/^[1-9]\d*[ \t]+[1-9]\d*[ \t]+\d+[ \t]*[\r\n]\s*[-+.\d]/, 'off'],
  [/^\{\s*("|$)/, 'gltf'],
];

const OBJ_OPENING = /^(v|[ogs]|mtllib|usemtl)\s/i;
const OBJ_GEOMETRY = /^[^\S\r\n]*(v[tn]?|f)[^\S\r\n]+[-+.\d]/im;

/** How files begin that people take for a model, or get in place of one. */
const OTHER_SIGNATURES: [signature: RegExp, description: string][] = [
  [/^(?=<).*<(!doctype html|html|head|body)\b/is, 'a web page'],
  [/^(?=<).*<COLLADA\b/s, 'a COLLADA file'],
  [/^<(\?xml|!--|[a-z]{3,}[ >])/i, 'an XML file'],
  [/^(Kaydara FBX|; FBX)/, 'an FBX file'],
  [/^BLENDER/, 'a Blender file'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer (run "git lfs pull")'],
  [ZIP, 'a ZIP archive'],
  [/^Rar!/, 'a RAR archive'],
  [/^7z\ufffd{2}'/, 'a 7-Zip archive'],
  [/^.{257}ustar/s, 'a tar archive'],
];

/** What a file is, if it is plainly something other than part of a model. */
export function describeStranger(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES)).trimStart();
  return OTHER_SIGNATURES.find(([signature]) => signature.test(text))?.[1];
}

/** Decides by content, and consumes nothing. The error for any other file says what it is. */
export async function detectFormat(reader: ByteReader, report: FileReport): Promise<Format> {
  const head = await reader.peek(HEAD_BYTES);
  if (hasSignature(head)) return 'zmin';
  const isWholeFile = head.length < HEAD_BYTES;
  const text = new TextDecoder().decode(head);
  const content = text.replace(/#[^\r\n]*/g, '').trimStart();

  if (isWholeFile && text.trim() === '') throw report.error('the file is empty');
  // A binary STL may begin with anything, so only a fuller signature comes before it.
  if (/^ply\s.*?^\s*format\s/ims.test(content)) return 'ply';
  if (/^glTF(\p{Cc}|$)/u.test(text)) return 'gltf';
  if (ZIP.test(text)) return 'zip';
  if (/^\w*OFF[ \t]+BINARY\b/i.test(content)) return 'off';
  // IGES is a deck of cards of 80 columns, each of which ends in its section's letter and its number.
  if (/^.{72}S[ 0]{6}1/.test(new TextDecoder('latin1').decode(head.subarray(0, 80)))) return 'iges';
  if (isBinaryStl(head, isWholeFile)) return 'binary-stl';
  if (/^ply(\s|$)/i.test(content)) return 'ply';
  const format = SIGNATURES.find(([signature]) => signature.test(content))?.[1];
  if (format) return format;

  const other = /^newmtl\s/i.test(content) ? 'an MTL material library' : describeStranger(head);
  if (other) throw report.error(`this is ${other}; only ${formatNames('and')} models can be read`);

  // OBJ has no signature, and its first statement may come after any length of comments.
  if (content === '' || OBJ_OPENING.test(content) || OBJ_GEOMETRY.test(content)) return 'obj';
  // What is left of an STL that was cut before its first facet ended.
  const hasCount = head[STL_HEADER_BYTES - 1] === 0 && head[STL_HEADER_BYTES - 2] < 0x20;
  if (/^solid/i.test(content)) return hasCount ? 'binary-stl' : 'ascii-stl';
  if (hasCount && head.length < 2 * STL_HEADER_BYTES) return 'binary-stl';
  throw report.error(`this is not an ${formatNames('or')} model: it begins ${quote(text)}`);
}
