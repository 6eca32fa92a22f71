/** The memory of an object's typed arrays, to be moved to another thread. */
export function buffersOf(object: object): ArrayBuffer[] {
  const views = Object.values(object).filter(ArrayBuffer.isView);
  return [...new Set(views.map((view) => view.buffer as ArrayBuffer))];
}
