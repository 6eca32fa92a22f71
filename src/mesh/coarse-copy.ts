// A mesh and its images at one fixed level of detail, for a renderer that has no clusters.

import { triangleCountOf } from './cluster.ts';
import type { Clusters, Geometry, Levels } from './geometry.ts';
import { ImagePages } from './image-pages.ts';
import { IMAGE_TILE_SIDE as SIDE, IMAGE_TILE_STEP as STEP } from './layout.ts';
import type { DecodedImage } from './material.ts';
import {
  finestIn,
  type GeometryPage,
  type ImagePage,
  isPaged,
  type PagedImage,
  type PagedMesh,
  refine,
} from './pages.ts';
import type { TiledImage } from './tiled-image.ts';

export type ClusterAt = { clusters: Clusters; c: number };

/** Of the error, from one round of fetching to the next. Each has about half as many triangles again. */
const ERROR_STEP = 1.5;

function allOf(clusters: Clusters): ClusterAt[] {
  return Array.from({ length: clusters.count }, (_, c) => ({ clusters, c }));
}

function trianglesIn(cut: ClusterAt[]): number {
  return cut.reduce((sum, { clusters, c }) => sum + triangleCountOf(clusters.descriptorOf(c)), 0);
}

function cutOfLevels(exact: Clusters, levels: Levels | undefined, maxTriangles: number): ClusterAt[] {
  if (!levels?.coarse.count) return allOf(exact);
  const { clusters, coarse, ownErrors, parentErrors } = levels;
  const cutAt = (error: number): ClusterAt[] =>
    Array.from(
      clusters.filter((_, i) => ownErrors[i] <= error && error < parentErrors[i]),
      (c) => (c < exact.count ? { clusters: exact, c } : { clusters: coarse, c: c - exact.count }),
    );
  const errors = [...new Set(ownErrors)].sort((a, b) => a - b);
  let [low, high] = [0, errors.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (trianglesIn(cutAt(errors[middle])) <= maxTriangles) high = middle;
    else low = middle + 1;
  }
  return cutAt(errors[low]);
}

async function cutOfPages(
  mesh: PagedMesh,
  maxTriangles: number,
  signal: AbortSignal | undefined,
): Promise<ClusterAt[]> {
  const held = new Set<GeometryPage>();
  const cutAt = (error: number): ClusterAt[] => [
    ...finestIn(refine(mesh, ({ bound }) => bound.error >= error)),
  ];
  const lacking = (): GeometryPage[] =>
    [...refine(mesh, (page) => held.has(page) || mesh.base.includes(page))].flatMap(({ content }) =>
      [...(content?.finer.keys() ?? [])].filter((page) => !held.has(page)),
    );
  try {
    let cut = cutAt(Infinity);
    for (let next = lacking(); next.length > 0; next = lacking()) {
      const error = next.reduce((most, { bound }) => Math.max(most, bound.error), 0) / ERROR_STEP;
      for (; ; next = lacking()) {
        const due = [...new Set(next)].filter(({ bound }) => bound.error >= error);
        if (due.length === 0) break;
        signal?.throwIfAborted();
        for (const page of due) {
          held.add(page);
          page.hold();
        }
        await Promise.all(due.map((page) => page.fetch(page.bound.error)));
      }
      const finer = cutAt(error);
      if (trianglesIn(finer) > maxTriangles) break;
      cut = finer;
    }
    return cut;
  } finally {
    for (const page of held) page.release();
  }
}

/** The finest that has no more than so many triangles, or else the coarsest. Lines and points count as triangles. */
export async function coarseCutOf(
  geometry: Geometry,
  maxTriangles: number,
  signal?: AbortSignal,
): Promise<ClusterAt[]> {
  const { pages, exact, levels, linesAndPoints, lineAndPointLevels } = geometry;
  if (pages) return cutOfPages(pages, maxTriangles, signal);
  const surface = cutOfLevels(exact, levels, maxTriangles);
  return [
    ...surface,
    ...cutOfLevels(linesAndPoints, lineAndPointLevels, maxTriangles - trianglesIn(surface)),
  ];
}

function untile(
  tiles: Uint32Array,
  { left, top, width, height }: { left: number; top: number; width: number; height: number },
  into: DecodedImage,
): void {
  const texels = new Uint32Array(into.data.buffer);
  const columns = Math.ceil(width / STEP);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const tile = Math.floor(y / STEP) * columns + Math.floor(x / STEP);
      texels[(top + y) * into.width + left + x] = tiles[(tile * SIDE + (y % STEP)) * SIDE + (x % STEP)];
    }
  }
}

/** A baked image comes at the finest level whose sides are within `maxSide`. */
export async function pixelsOf(image: TiledImage | PagedImage, maxSide: number): Promise<DecodedImage> {
  const pages = new ImagePages(image);
  const level = isPaged(image)
    ? pages.levels.findIndex(({ width, height }) => Math.max(width, height) <= maxSide)
    : 0;
  const { width, height } = pages.levels[level];
  const pixels = { width, height, data: new Uint8Array(4 * width * height) };
  async function descend(page: ImagePage): Promise<void> {
    page.hold();
    try {
      await page.fetch(0);
      const area = pages.areaOf(page.number);
      if (area.level > level) await Promise.all(Array.from(page.content?.finer.keys() ?? [], descend));
      else if (page.content) untile(page.content.texels, area, pixels);
    } finally {
      page.release();
    }
  }
  if (isPaged(image)) await descend(image.base[0]);
  else untile(image.texels, { left: 0, top: 0, width, height }, pixels);
  return pixels;
}
