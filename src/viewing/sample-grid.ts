/** The samples that a frame takes: one a pixel, over a rectangle of the picture that ndc spans. */
export interface SampleGrid {
  width: number;
  height: number;
  pictureWidth: number;
  pictureHeight: number;
  /** Where the top left sample lies in the picture, in pixels: (0.5, 0.5) for centres of the whole. */
  firstSample: readonly [number, number];
}

/** The ndc of the sample of a pixel of the grid. */
export function ndcFromPixel(grid: SampleGrid, x: number, y: number): [number, number] {
  return [
    (2 * (x + grid.firstSample[0])) / grid.pictureWidth - 1,
    1 - (2 * (y + grid.firstSample[1])) / grid.pictureHeight,
  ];
}
