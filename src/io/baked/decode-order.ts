import type { PageArea } from '../../mesh/image-pages.ts';
import { Damage, inflate } from './format.ts';
import { codeSourceTriangles, type DecodedBody, decodeBody, type MeshCoding } from './geometry-codec.ts';
import { residualCount, texelsOf } from './image-codec.ts';
import { Decoder } from './range-coder.ts';

/** What each kind of body needs beside its bytes, and what it gives. All is plain data, to pass between threads. */
export interface Bodies {
  geometry: [{ coding: MeshCoding; wordCount: number }, DecodedBody];
  image: [{ area: PageArea }, Uint32Array<ArrayBuffer>];
  numbers: [{ count: number }, Uint32Array];
}

export type DecodeOrder<Kind extends keyof Bodies = keyof Bodies> = {
  [Each in Kind]: { kind: Each; bytes: Uint8Array } & Bodies[Each][0];
}[Kind];

/** An error would lose its class on the way. */
export type DecodeResult = { decoded: Bodies[keyof Bodies][1] } | { damage: string } | { error: unknown };

async function decoded(order: DecodeOrder): Promise<Bodies[keyof Bodies][1]> {
  if (order.kind === 'geometry') return decodeBody(order.bytes, order.coding, order.wordCount);
  if (order.kind === 'image')
    return texelsOf(await inflate(order.bytes, residualCount(order.area)), order.area);
  return codeSourceTriangles(new Decoder(order.bytes), new Uint32Array(order.count));
}

export async function carryOut(order: DecodeOrder): Promise<DecodeResult> {
  try {
    return { decoded: await decoded(order) };
  } catch (error) {
    return error instanceof Damage ? { damage: error.message } : { error };
  }
}
