// Whether an output of an earlier run is all there. Only its two ends are read.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Size } from '../gpu/image.ts';
import { isSpecial } from './files.ts';

const END_BYTES = 128;

function endsOf(path: string): { head: Buffer; tail: Buffer; length: number } {
  const descriptor = openSync(path, 'r');
  try {
    const { size: length } = fstatSync(descriptor);
    const [head, tail] = [0, Math.max(length - END_BYTES, 0)].map((position) => {
      const bytes = Buffer.alloc(END_BYTES);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, END_BYTES, position));
    });
    return { head, tail, length };
  } finally {
    closeSync(descriptor);
  }
}

/** A PNG or an array must also have this size. Without one, it is JSON that is expected. */
export function isWhole(path: string, size?: Size): boolean {
  try {
    if (isSpecial(path)) return false;
    const { head, tail, length } = endsOf(path);
    const [start, end] = [head, tail].map((bytes) => bytes.toString('latin1'));
    if (!size) return start.startsWith('{') && end.endsWith('\n}\n');
    if (start.startsWith('\x89PNG'))
      return (
        head.readUInt32BE(16) === size.width &&
        head.readUInt32BE(20) === size.height &&
        end.slice(-8, -4) === 'IEND'
      );
    if (start.startsWith('\xff\xd8')) return end.endsWith('\xff\xd9');
    if (start.startsWith('RIFF')) return head.readUInt32LE(4) + 8 === length;
    const [height, width, depth = 1] = (/'shape': \((.*)\)/.exec(start)?.[1] ?? '').split(',').map(Number);
    return (
      width === size.width &&
      height === size.height &&
      length === 10 + head.readUInt16LE(8) + 4 * width * height * depth
    );
  } catch {
    return false;
  }
}
