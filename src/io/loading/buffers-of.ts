function viewsIn(value: unknown): ArrayBufferView[] {
  if (ArrayBuffer.isView(value)) return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(viewsIn) : [];
}

/** The memory of the typed arrays anywhere in plain data, to be moved to another thread. */
export function buffersOf(data: object): ArrayBuffer[] {
  return [...new Set(viewsIn(data).map((view) => view.buffer as ArrayBuffer))];
}
