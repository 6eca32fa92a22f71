// Plain data with typed arrays in it, as bytes: the length of a JSON header, the header, the arrays.
// Both Node and the page use this.

const ARRAY_TYPES = {
  Float32Array,
  Float64Array,
  Int32Array,
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
};
const ALIGNMENT_BYTES = 8;

/** Stands in the header for what JSON cannot hold. */
type Placeholder =
  | { $array: keyof typeof ARRAY_TYPES; start: number; length: number }
  | { $number: string }
  | { $shared: number; value?: unknown };

function aligned(byteCount: number): number {
  return Math.ceil(byteCount / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
}

function padded({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array<ArrayBuffer>[] {
  const bytes = new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength);
  return [bytes, new Uint8Array(aligned(byteLength) - byteLength)];
}

/** The objects that occur more than once, such as an image that several meshes have, each with a number. */
function sharedIn(value: object): Map<unknown, number> {
  const seen = new Set<unknown>([value]);
  const shared = new Map<unknown, number>();
  for (const holder of seen) {
    for (const item of ArrayBuffer.isView(holder) ? [] : Object.values(holder as object)) {
      if (typeof item !== 'object' || item === null) continue;
      if (seen.has(item) && !shared.has(item)) shared.set(item, shared.size);
      seen.add(item);
    }
  }
  return shared;
}

/** The pieces to send, in order. They share the arrays' memory. */
export function pack(value: object): Uint8Array<ArrayBuffer>[] {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let end = 0;
  const shared = sharedIn(value);
  const sent = new Set<unknown>();
  const json = JSON.stringify(value, function (this: object, _, item: unknown) {
    if (shared.has(item) && !('$shared' in this)) {
      const isFirst = !sent.has(item);
      sent.add(item);
      return { $shared: shared.get(item), value: isFirst ? item : undefined };
    }
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) };
    if (!ArrayBuffer.isView(item)) return item;
    const start = end;
    pieces.push(...padded(item));
    end += aligned(item.byteLength);
    return { $array: item.constructor.name, start, length: (item as Uint32Array).length };
  });
  const header = new TextEncoder().encode(json);
  return [...padded(Uint32Array.of(header.length)), ...padded(header), ...pieces];
}

export function joined(pieces: Uint8Array[]): ArrayBuffer {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const piece of pieces) {
    bytes.set(piece, end);
    end += piece.length;
  }
  return bytes.buffer;
}

/** The arrays in the result are views of `parcel`. */
export function unpack<Value>(parcel: ArrayBuffer): Value {
  const [headerBytes] = new Uint32Array(parcel, 0, 1);
  const json = new TextDecoder().decode(new Uint8Array(parcel, ALIGNMENT_BYTES, headerBytes));
  const arraysStart = ALIGNMENT_BYTES + aligned(headerBytes);
  const shared: unknown[] = [];

  return JSON.parse(json, (_, item: Placeholder | number | string | boolean | null) => {
    if (typeof item !== 'object' || item === null) return item;
    if ('$shared' in item) {
      shared[item.$shared] ??= item.value;
      return shared[item.$shared];
    }
    if ('$number' in item) return Number(item.$number);
    return '$array' in item
      ? new ARRAY_TYPES[item.$array](parcel, arraysStart + item.start, item.length)
      : item;
  });
}
