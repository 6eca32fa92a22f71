import { describeStranger } from '../detect-format.ts';
import type { Locator } from '../file-report.ts';
import type { ModelFile } from '../model-file.ts';
import type { Gltf } from './schema.ts';

export function isDataUri(uri: string): boolean {
  return /^data:/i.test(uri.slice(0, 5));
}

/** Returns nothing for a damaged one. */
export function decodeDataUri(uri: string): Uint8Array | undefined {
  const comma = uri.indexOf(',');
  const data = uri
    .slice(comma + 1)
    .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  try {
    const text = /;base64$/i.test(uri.slice(0, comma))
      ? atob(data.replaceAll('-', '+').replaceAll('_', '/'))
      : data;
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return bytes;
  } catch {
    return undefined;
  }
}

/** Loads each buffer when it is first needed. */
export class Buffers {
  private readonly gltf: Gltf;
  private readonly file: ModelFile;
  private readonly binaryChunk: Uint8Array | undefined;
  private readonly loaded = new Map<number, Uint8Array>();

  constructor(gltf: Gltf, file: ModelFile, binaryChunk: Uint8Array | undefined) {
    this.gltf = gltf;
    this.file = file;
    this.binaryChunk = binaryChunk;
  }

  async slice(
    range: { buffer: number; byteOffset: number; byteLength: number },
    at: Locator,
  ): Promise<Uint8Array> {
    const { buffer, byteOffset, byteLength } = range;
    const bytes = this.loaded.get(buffer) ?? (await this.load(buffer));
    this.loaded.set(buffer, bytes);
    const end = byteOffset + byteLength;
    if (end <= bytes.length) return bytes.subarray(byteOffset, end);
    throw this.file.report.error(
      `this runs to byte ${end}, but buffers[${buffer}] is cut short at byte ${bytes.length}`,
      at,
    );
  }

  reserve(bytes: number, at: Locator): void {
    this.file.reserve('geometry', bytes, at);
  }

  private async load(index: number): Promise<Uint8Array> {
    const { uri } = this.gltf.buffers[index];
    const { report } = this.file;
    const at = { place: `buffers[${index}]` };
    if (!uri) {
      if (index > 0) throw report.error('this has no URI, and only buffers[0] can be a binary chunk', at);
      if (this.binaryChunk) return this.binaryChunk;
      throw report.error('this has no URI, and the file has no binary chunk', at);
    }
    if (isDataUri(uri)) {
      const bytes = decodeDataUri(uri);
      if (bytes) return bytes;
      throw report.error('the data URI is not valid base64', at);
    }
    const file = await this.file.follow(uri, 'buffer', at);
    const bytes = await file.readAll();
    const isText = bytes.subarray(0, 64).every((byte) => byte >= 0x09 && byte < 0x7f);
    const stranger = isText && describeStranger(bytes);
    if (stranger) throw file.report.error(`this is ${stranger}, not a glTF buffer`);
    return bytes;
  }
}
