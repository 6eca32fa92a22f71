const strictUtf8 = new TextDecoder('utf-8', { fatal: true });
const western = new TextDecoder('windows-1252');

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether the bytes from `at` on spell `text`, which must be ASCII. */
export function hasText(view: DataView, at: number, text: string): boolean {
  return (
    at + text.length <= view.byteLength &&
    Array.from(text).every((letter, index) => view.getUint8(at + index) === letter.charCodeAt(0))
  );
}

/** As UTF-8, or failing that as the Western code page of Windows. */
export function decodeText(bytes: Uint8Array, onWestern?: () => void): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    onWestern?.();
    return western.decode(bytes);
  }
}

/** Some writers end a binary file with a line end, or pad it with zeros. */
export function isPadding(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0 || byte === 0x0a || byte === 0x0d);
}
