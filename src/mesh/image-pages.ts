// How the mip levels of an image are cut into pages. `shaders/common/texture.wgsl` counts in the same way.

import { IMAGE_PAGE_TILES, IMAGE_TILE_STEP } from './layout.ts';

const PAGE_STEP = IMAGE_PAGE_TILES * IMAGE_TILE_STEP;

export interface MipLevel {
  width: number;
  height: number;
  /** Of pages. */
  columns: number;
  rows: number;
  firstPage: number;
}

/** The texels of a page, without the column and the row that it repeats from its neighbours. */
export interface PageArea {
  level: number;
  left: number;
  top: number;
  width: number;
  height: number;
}

export class ImagePages {
  /** From the finest. The last has one texel. */
  readonly levels: MipLevel[] = [];
  readonly count: number = 0;

  constructor(size: { width: number; height: number }) {
    for (let level = 0; Math.max(size.width, size.height) >> level > 0; level++) {
      const [width, height] = [size.width, size.height].map((side) => Math.max(side >> level, 1));
      const [columns, rows] = [width, height].map((side) => Math.ceil(side / PAGE_STEP));
      this.levels.push({ width, height, columns, rows, firstPage: this.count });
      this.count += columns * rows;
    }
  }

  areaOf(page: number): PageArea {
    const [level, column, row] = this.#placeOf(page);
    const [left, top] = [column * PAGE_STEP, row * PAGE_STEP];
    const { width, height } = this.levels[level];
    return {
      level,
      left,
      top,
      width: Math.min(PAGE_STEP, width - left),
      height: Math.min(PAGE_STEP, height - top),
    };
  }

  /** The page of the next level that stands in for this one. The last page has none. */
  coarserThan(page: number): number | undefined {
    const [level, column, row] = this.#placeOf(page);
    if (level === this.levels.length - 1) return undefined;
    const { columns, rows, firstPage } = this.levels[level + 1];
    return firstPage + Math.min(row >> 1, rows - 1) * columns + Math.min(column >> 1, columns - 1);
  }

  /** In ascending order. Halving an odd size can leave a page with three across. */
  finerThan(page: number): number[] {
    const [level, column, row] = this.#placeOf(page);
    if (level === 0) return [];
    const { columns, rows, firstPage } = this.levels[level - 1];
    const finer: number[] = [];
    for (let y = 2 * row; y < Math.min(2 * row + 3, rows); y++)
      for (let x = 2 * column; x < Math.min(2 * column + 3, columns); x++)
        finer.push(firstPage + y * columns + x);
    return finer.filter((each) => this.coarserThan(each) === page);
  }

  #placeOf(page: number): [level: number, column: number, row: number] {
    const level = this.levels.findLastIndex(({ firstPage }) => firstPage <= page);
    const { columns, firstPage } = this.levels[level];
    return [level, (page - firstPage) % columns, Math.floor((page - firstPage) / columns)];
  }
}
