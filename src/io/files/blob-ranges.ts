import { type ByteRanges, Unreachable } from '../input/input-file.ts';

export function blobRanges(blob: Blob): ByteRanges {
  return {
    size: blob.size,
    async read(start, end) {
      try {
        return new Uint8Array(await blob.slice(start, end).arrayBuffer());
      } catch (cause) {
        throw new Unreachable('it can no longer be read, and may have been replaced; load it again', {
          cause,
        });
      }
    },
  };
}
