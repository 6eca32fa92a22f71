// Meshes and images that arrive from a baked file, a page at a time. A page links to the finer pages that can
// take its place, so only the top of the hierarchy is known beforehand, however large the model is.

import { holdsLinesAndPoints } from './cluster.ts';
import type { Sphere } from './cluster-bounds.ts';
import { ClusterRun, toClusterTable } from './cluster-table.ts';
import { type Clusters, packedClusterOf } from './geometry.ts';
import type { ErrorBound } from './levels/error-bound.ts';

/** Anything that is fetched from a baked file. It keeps its content for as long as somebody holds it. */
export interface Fetchable<Content> {
  readonly content: Content | undefined;
  hold(): void;
  release(): void;
  /** Resolves when the content is there, or nobody holds it any more. The greatest priority comes first. */
  fetch(priority: number): Promise<void>;
}

interface Linking<Finer> {
  /** Each finer page, with the number of its links that start here. */
  readonly finer: ReadonlyMap<Finer, number>;
}

export interface Page<Content extends Linking<Page> = Linking<AnyPage>> extends Fetchable<Content> {
  /** Its place in the file, which settles ties. */
  readonly address: number;
  /** What it takes on the GPU. */
  readonly bytes: number;
  /** It may be used only together with all the coarser pages that link to it, and they have this many links. */
  readonly linkCount: number;
}

export interface AnyPage extends Page {}

/** A group of clusters that the same coarser clusters replace. Each of those has a link to it. */
export interface GeometryPage extends Page<GeometryContent> {
  /** Of the clusters that replace it. The error is `ROOT_ERROR` if none do. */
  readonly bound: ErrorBound;
  /** Their level. */
  readonly depth: number;
}

/** The triangles that lie across the edges of some of a page's clusters. They are not drawn. */
export interface Rim {
  /** Of three corners each. */
  positions: Float32Array;
  /** A material's number for each. */
  materials: Uint32Array;
}

export interface GeometryContent extends Linking<GeometryPage> {
  readonly clusters: Clusters;
  /** For each cluster, the page that it was simplified from. An exact one has none. */
  readonly origins: readonly (GeometryPage | undefined)[];
  /** Round the exact clusters, and round the others. */
  readonly rims: readonly [Rim, Rim];
  /** Until this has resolved, the number of each source triangle is `UNKNOWN_TRIANGLE`. */
  fetchSourceTriangles(): Promise<void>;
}

/** As a signed number it is -1. */
export const UNKNOWN_TRIANGLE = 0xffffffff;

export interface PagedMesh {
  /** The coarsest pages, which came with the start of the file and stay. */
  readonly base: readonly GeometryPage[];
  /** Holds the sphere of every page. */
  readonly sphere: Sphere;
  readonly exactClusterCount: number;
  readonly hasLinesOrPoints: boolean;
  /** Set if it is closed but for cracks. Coarse levels widen those, and would not look closed. */
  readonly isCrackedSolid: boolean;
}

/** A square of tiles of one mip level. It has one link, from the page that covers it in the next level. */
export interface ImagePage extends Page<TileContent> {
  /** Counts through the image's pages: level after level from the finest, each by rows. */
  readonly number: number;
}

export interface TileContent extends Linking<ImagePage> {
  /** Tile by tile, as in a `TiledImage`. */
  readonly texels: Uint32Array<ArrayBuffer>;
}

export interface PagedImage {
  readonly width: number;
  readonly height: number;
  /** The coarsest pages, which came with the start of the file and stay. The first is the root. */
  readonly base: readonly ImagePage[];
  /** Whole tiles of `ABSENT_PAGE`, with a texel for each page. On the GPU, they become the table of its pages. */
  readonly texels: Uint32Array<ArrayBuffer>;
  readonly pageCount: number;
}

export const ABSENT_PAGE = 0xffffffff;

export function isPaged(image: object): image is PagedImage {
  return 'pageCount' in image;
}

/** Follows the rule by which a set of pages is closed: a page joins after all that link to it. */
export class Lineage<Member extends Page> {
  readonly members = new Set<Member>();
  readonly #links = new Map<Page, number>();

  admits(page: Member): boolean {
    return !this.members.has(page) && (this.#links.get(page) ?? 0) === page.linkCount;
  }

  /** A page whose content has not arrived lets no finer one join. */
  add(page: Member): void {
    this.members.add(page);
    for (const [finer, count] of page.content?.finer ?? [])
      this.#links.set(finer, (this.#links.get(finer) ?? 0) + count);
  }
}

/** The base, and as many of the pages below it as have arrived and pass a test. */
export function refine(mesh: PagedMesh, passes: (page: GeometryPage) => boolean): Set<GeometryPage> {
  const lineage = new Lineage<GeometryPage>();
  for (const page of mesh.base) lineage.add(page);
  // A set's iterator goes on to what is added meanwhile.
  for (const { content } of lineage.members) {
    for (const page of content?.finer.keys() ?? [])
      if (page.content && lineage.admits(page) && passes(page)) lineage.add(page);
  }
  return lineage.members;
}

/** The finest clusters of a closed set of pages, which leave no gap, in the order of the file. */
export function* finestIn(pages: ReadonlySet<GeometryPage>): Iterable<{ clusters: Clusters; c: number }> {
  for (const page of [...pages].sort((a, b) => a.address - b.address)) {
    const { clusters, origins } = page.content as GeometryContent;
    for (const [c, origin] of origins.entries()) if (!(origin && pages.has(origin))) yield { clusters, c };
  }
}

/** A copy of those of one kind. */
export function finestClusters(
  pages: ReadonlySet<GeometryPage>,
  kind: 'triangles' | 'lines and points',
): ClusterRun {
  const finest = Array.from(finestIn(pages), ({ clusters, c }) => packedClusterOf(clusters, c));
  return new ClusterRun(
    toClusterTable(
      finest.filter(({ descriptor }) => holdsLinesAndPoints(descriptor) === (kind !== 'triangles')),
    ),
  );
}
