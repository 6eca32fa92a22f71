/** Rewriting a few unchanged items is cheaper than another upload. */
const MAX_GAP = 4;

/** Visits runs that together hold all the numbers, in ascending order. */
export function forEachRun(numbers: Iterable<number>, visit: (first: number, end: number) => void): void {
  const sorted = Uint32Array.from(numbers).sort();
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (sorted[end] - sorted[end - 1] <= MAX_GAP + 1) end++;
    visit(sorted[start], sorted[end - 1] + 1);
  }
}
