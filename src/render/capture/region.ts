import type { Rectangle } from '../../viewing/viewport.ts';

/** What can be had of each pixel, by rows from the top. */
export interface PixelMaps {
  /** As `readPixels` gives them. */
  pixels: Uint8ClampedArray;
  /** As `readDepth` gives it. */
  depth: Float32Array;
  /** As `readIds` gives them. */
  ids: Int32Array;
  /** As `readNormals` gives them. */
  normals: Float32Array;
  /** As `readPositions` gives them. */
  positions: Float32Array;
  /** The number of the object, counted from 1, and 0 where there is none. */
  mask: Uint32Array;
}

export type MapName = keyof PixelMaps;

export const MAP_LAYOUTS = {
  pixels: { Type: Uint8ClampedArray, stride: 4, blank: 0 },
  depth: { Type: Float32Array, stride: 1, blank: Infinity },
  ids: { Type: Int32Array, stride: 2, blank: -1 },
  normals: { Type: Float32Array, stride: 3, blank: 0 },
  positions: { Type: Float32Array, stride: 3, blank: Number.NaN },
  mask: { Type: Uint32Array, stride: 1, blank: 0 },
};

export const MAP_NAMES = Object.keys(MAP_LAYOUTS) as MapName[];

/** A rectangle of a picture. */
export interface PictureRegion extends Partial<PixelMaps> {
  area: Rectangle;
  /** By their numbers in the mask: the pixels here that each object would have if it were alone. */
  unhiddenAreas?: Uint32Array;
}

export function blankRegion(area: Rectangle, names: MapName[]): PictureRegion {
  const maps = names.map((name) => {
    const { Type, stride, blank } = MAP_LAYOUTS[name];
    return [name, new Type(stride * area.width * area.height).fill(blank)];
  });
  return { area, ...Object.fromEntries(maps) };
}

function copyOverlap(from: PictureRegion, to: PictureRegion): void {
  const areas = [from.area, to.area];
  const [left, top] = [Math.max(...areas.map(({ x }) => x)), Math.max(...areas.map(({ y }) => y))];
  const right = Math.min(...areas.map(({ x, width }) => x + width));
  const bottom = Math.min(...areas.map(({ y, height }) => y + height));
  for (const name of MAP_NAMES) {
    const [source, { stride }] = [from[name], MAP_LAYOUTS[name]];
    for (let row = top; source && row < bottom; row++) {
      const [start, place] = areas.map(({ x, y, width }) => stride * ((row - y) * width + left - x));
      to[name]?.set(source.subarray(start, start + stride * (right - left)), place);
    }
  }
  const sums = to.unhiddenAreas;
  to.unhiddenAreas = from.unhiddenAreas?.map((area, i) => area + (sums?.[i] ?? 0));
}

/** An area of the picture, from regions that cover it: a crop of one, or several joined. */
export function regionOf(area: Rectangle, sources: PictureRegion[]): PictureRegion {
  if (sources[0].area.width === area.width && sources[0].area.height === area.height) return sources[0];
  const region = blankRegion(
    area,
    MAP_NAMES.filter((name) => sources[0][name]),
  );
  for (const source of sources) copyOverlap(source, region);
  return region;
}
