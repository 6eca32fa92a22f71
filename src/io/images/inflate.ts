import { Unzlib } from 'fflate';

/** It unpacks to 16 MB at the most, which is all that is ever done in vain. */
const STEP_BYTES = 2 ** 14;

/** Fills `output` from the pieces of a zlib stream, and stops there. Returns whether the stream holds more. */
export function inflateInto(output: Uint8Array, pieces: Uint8Array[]): boolean {
  let length = 0;
  const inflater = new Unzlib((chunk) => {
    if (length < output.length) output.set(chunk.subarray(0, output.length - length), length);
    length += chunk.length;
  });
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += STEP_BYTES) {
      inflater.push(piece.subarray(at, at + STEP_BYTES));
      if (length > output.length) return true;
    }
  }
  if (length < output.length) inflater.push(new Uint8Array(), true);
  if (length < output.length) throw new Error('the data ends early');
  return length > output.length;
}
