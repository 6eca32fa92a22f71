// Both Node and the page use this.

import type { Size } from '../../gpu/image.ts';
import type { Rectangle } from '../../viewing/viewport.ts';

/** A rectangle of a picture, with its values by rows. */
export interface PictureRegion {
  area: Rectangle;
  pixels: Uint8ClampedArray;
  depth?: Float32Array;
  ids?: Int32Array;
}

const VALUES_PER_PIXEL = { pixels: 4, depth: 1, ids: 2 };

function blankLike({ depth, ids }: PictureRegion, { width, height }: Size): Omit<PictureRegion, 'area'> {
  const count = width * height;
  return {
    pixels: new Uint8ClampedArray(VALUES_PER_PIXEL.pixels * count),
    depth: depth && new Float32Array(VALUES_PER_PIXEL.depth * count),
    ids: ids && new Int32Array(VALUES_PER_PIXEL.ids * count),
  };
}

function copyOverlap(from: PictureRegion, to: PictureRegion): void {
  const areas = [from.area, to.area];
  const [left, top] = [Math.max(...areas.map(({ x }) => x)), Math.max(...areas.map(({ y }) => y))];
  const right = Math.min(...areas.map(({ x, width }) => x + width));
  const bottom = Math.min(...areas.map(({ y, height }) => y + height));
  for (const name of ['pixels', 'depth', 'ids'] as const) {
    const [source, stride] = [from[name], VALUES_PER_PIXEL[name]];
    for (let row = top; source && row < bottom; row++) {
      const [start, place] = areas.map(({ x, y, width }) => stride * ((row - y) * width + left - x));
      to[name]?.set(source.subarray(start, start + stride * (right - left)), place);
    }
  }
}

/** An area of the picture, from regions that cover it: a crop of one, or several joined. */
export function regionOf(area: Rectangle, sources: PictureRegion[]): PictureRegion {
  if (sources[0].area.width === area.width && sources[0].area.height === area.height) return sources[0];
  const region = { area, ...blankLike(sources[0], area) };
  for (const source of sources) copyOverlap(source, region);
  return region;
}
