// Bakes models into one .zmin file. This thread reads, deals out and writes; others build and encode.

import { LinkWriter } from '../io/baked/format.ts';
import type { Manifest } from '../io/baked/manifest.ts';
import { floatScale } from '../io/baked/scales.ts';
import { listWarnings, type Warnings } from '../io/file-report.ts';
import type { ModelInput } from '../io/loading/open-model.ts';
import { pacer } from '../io/loading/pacing.ts';
import { type ReadModelOptions, readInput } from '../io/loading/read-model.ts';
import { emptyMeasures } from '../io/measure-model.ts';
import type { FileContents } from '../io/model-contents.ts';
import { joined, readFiles } from '../io/read-files.ts';
import { numbersBelow } from '../mesh/arrays.ts';
import { keptAttributes, ROW_ATTRIBUTES } from '../mesh/attributes.ts';
import { commonFlagsOf, summaryOf, uvAttributesOf } from '../mesh/check-material.ts';
import { sphereRound } from '../mesh/cluster-bounds.ts';
import { ATTRIBUTE_MATERIAL } from '../mesh/layout.ts';
import { enclosingSphere } from '../mesh/sphere-tree.ts';
import { offsetOf } from '../mesh/weld.ts';
import { greatestStretch } from '../scene/node-transform.ts';
import { type Bounds, emptyBounds, includePoint, isEmpty } from '../viewing/bounds.ts';
import { type BakedCell, CELLS_PER_CELL, type CellOrder, type MeshPlan } from './bake-cell.ts';
import {
  addMeasures,
  cameraOf,
  Palette,
  type Placing,
  partsOf,
  placingsOf,
  storedBounds,
} from './describe-model.ts';
import { FileWriter } from './file-writer.ts';
import { cellsOfSize, distribute, type Survey, survey } from './partition.ts';
import { forEachPrimitive, RowWriter } from './rows.ts';
import { type Extent, Scratch } from './scratch.ts';
import { BATCHES, type SourceMesh } from './source-mesh.ts';
import { TaskLine, type Threads } from './tasks.ts';

/** A thread then needs about 300 MB, and the borders between leaves are a hundredth of their vertices. */
const LEAF_PRIMITIVES = 2 ** 18;
/** Small meshes go to a thread together, until they have this many. Each counts as some more than it has. */
const TASK_PRIMITIVES = 2 ** 14;
const MESH_OVERHEAD_PRIMITIVES = 64;
/** What the base may take beyond its roots. With the manifest of a scan, that is within the reader's first request. */
const BASE_BYTES = { geometry: 40_000, images: 20_000 };

const DEFAULT_STEPS_PER_SIDE = 2 ** 16;
/** Floats cannot tell the points of a finer grid apart. */
const MAX_STEPS = 2 ** 22;
const UV_STEPS_PER_TEXEL = 32;
/** Leaves 12 of 16 each way, which turns a normal by less than a tenth of a degree. */
const DROPPED_NORMAL_BITS = 4;
/** Nothing that is read stays in memory, so the usual limit has no purpose. Packed data is still held to its own. */
const MAX_BYTES = 2 ** 42;

export interface BakeOptions extends Omit<ReadModelOptions, 'name'> {
  /** The step of the grid in the model's units, or 0 for none. Left out: it follows the size of each mesh. */
  precision?: number;
  /** For scratch files, which take a few times the size of the models. */
  folder: string;
  threads: Threads;
  /** Hears how far the work after reading is. */
  onBaking?: (stage: 'measuring' | 'sorting' | 'baking', fraction: number | undefined) => void;
  /** Lets a test make many leaves of a small mesh. */
  leafPrimitives?: number;
}

export interface Source {
  input: ModelInput;
  /** What messages call it, and what its part is called if there are several. */
  name: string;
  partName: string;
}

function powerOfTwoBelow(value: number): number {
  return 2 ** Math.floor(Math.log2(value));
}

/** A power of two keeps round coordinates as they are. `stretch` is the most that an instance enlarges the mesh. */
function gridOf(
  bounds: Bounds,
  precision: number | undefined,
  stretch: number,
): { step: number; offset: [number, number, number] } {
  const centre = offsetOf(bounds);
  if (isEmpty(bounds)) return { step: 0, offset: centre };
  const longest = Math.max(...bounds.max.map((most, axis) => most - bounds.min[axis]));
  const reach = Math.max(...centre.flatMap((at, axis) => [at - bounds.min[axis], bounds.max[axis] - at]));
  const step =
    precision === undefined ? powerOfTwoBelow(longest / DEFAULT_STEPS_PER_SIDE) : precision / (stretch || 1);
  if (!(Math.fround(step) >= 2 ** -126 && reach / step <= MAX_STEPS)) return { step: 0, offset: centre };
  return { step, offset: centre.map((at) => Math.round(at / step) * step + 0) as typeof centre };
}

/** Rounding keeps the order of coordinates, so the box's corners go where the outermost vertices do. */
function boundsOnGrid(bounds: Bounds, step: number, offset: number[]): Bounds {
  if (step === 0) return bounds;
  const { toIndex, toValue } = floatScale(step);
  const snapped = emptyBounds();
  for (const corner of [bounds.min, bounds.max])
    includePoint(
      snapped,
      corner.map((value, axis) => toValue(toIndex(Math.fround(value - offset[axis]))) + offset[axis]),
      0,
    );
  return snapped;
}

/** A mesh while it is being baked. Its `entry` fills up as its cells come back. */
interface MeshInHand {
  plan: MeshPlan;
  entry: Manifest['meshes'][number];
  placings: Placing[];
  allowanceBytes: number;
}

class Baker {
  readonly #options: BakeOptions;
  readonly #scratch: Scratch;
  readonly #writer: FileWriter;
  readonly #line: TaskLine;
  readonly #palette = new Palette();
  readonly #pause: () => void | Promise<void>;
  readonly #measures = { ...emptyMeasures(), precision: 0 };
  /** Small meshes that wait to make up a task. */
  #small: { order: CellOrder; mesh: MeshInHand; weight: number }[] = [];
  #cellCount = 0;
  /** In primitives. A texel counts as a small share of one. */
  #work = { done: 0, total: 0 };

  constructor(options: BakeOptions, scratch: Scratch, writer: FileWriter) {
    this.#options = options;
    this.#scratch = scratch;
    this.#writer = writer;
    this.#line = new TaskLine(options.threads);
    this.#pause = pacer(options.signal);
  }

  async bake({
    meshes,
    root,
    cameras,
    unit,
    variants = [],
    animations = [],
  }: FileContents<SourceMesh>): Promise<Manifest> {
    const { leafPrimitives = LEAF_PRIMITIVES } = this.#options;
    const surveys: Survey[] = [];
    for (const mesh of meshes)
      surveys.push(await survey(mesh, leafPrimitives, () => this.#report('measuring', undefined)));
    const primitiveCount = surveys.reduce((sum, { finiteCount }) => sum + finiteCount, 0);
    const placings = placingsOf(root, meshes.length);
    const inHand: MeshInHand[] = [];
    for (const [i, found] of surveys.entries())
      inHand.push(await this.#plan(found, placings[i], primitiveCount));
    const { images, stored: materials } = this.#palette;
    this.#work.total = images.reduce((sum, { image }) => sum + workOf(image), primitiveCount);

    for (const [i, mesh] of inHand.entries()) {
      if (mesh.plan.leafCount > 1) await this.#bakeLarge(meshes[i], surveys[i], mesh);
      else await this.#bakeSmall(meshes[i], surveys[i], mesh);
    }
    await this.#handOutSmall();
    const bakedImages = await this.#bakeImages();
    return {
      parts: partsOf(root),
      meshes: inHand.map(({ entry }) => entry),
      materials,
      images: bakedImages,
      cameras: cameras.map(cameraOf),
      unit,
      variants,
      animations,
      measures: { ...this.#measures, bounds: storedBounds(this.#measures.bounds) },
    };
  }

  #report(stage: 'measuring' | 'sorting' | 'baking', fraction: number | undefined): void | Promise<void> {
    this.#options.onBaking?.(stage, fraction);
    return this.#pause();
  }

  #advance(work: number): void {
    this.#work.done += work;
    this.#options.onBaking?.('baking', Math.min(this.#work.done / this.#work.total, 1));
  }

  async #plan(found: Survey, placings: Placing[], primitiveCount: number): Promise<MeshInHand> {
    const { precision } = this.#options;
    const palette = this.#palette;
    const uvAttributes = uvAttributesOf(Object.fromEntries(found.attributes.map((name) => [name, true])));
    const lists: number[][] = [];
    for (const { materials } of [found, ...found.variants])
      lists.push(await palette.numbersOf(materials, uvAttributes));
    const [materials] = lists;
    const texelsPerUv = palette.texelsPerUv(lists.flat());
    const kept = keptAttributes(
      summaryOf(lists.flat().map((number) => palette.materials[number])).attributes,
    );
    const inRows = ROW_ATTRIBUTES.filter(({ name, flag }) => kept & flag && found.attributes.includes(name));
    const attributes = found.attributes.filter(
      (name) => name === 'normals' || inRows.some((each) => each.name === name),
    );
    const stretch = placings.reduce((most, { linear }) => Math.max(most, greatestStretch([...linear])), 0);
    const { step, offset } = gridOf(found.bounds, precision, stretch);
    const bounds = boundsOnGrid(found.bounds, step, offset);
    const isRounded = precision !== 0;
    const steps = {
      positionStep: step,
      uvStep: isRounded && texelsPerUv > 0 ? powerOfTwoBelow(1 / (UV_STEPS_PER_TEXEL * texelsPerUv)) : 0,
      droppedNormalBits: isRounded ? DROPPED_NORMAL_BITS : 0,
      attributes: inRows.reduce(
        (flags, { flag }) => flags | flag,
        materials.length > 1 ? ATTRIBUTE_MATERIAL : 0,
      ),
    };

    const { counts } = found;
    const instanceCount = placings.reduce((sum, { count }) => sum + count, 0);
    const measures = this.#measures;
    measures.objects += instanceCount;
    for (const [kind, name] of (['triangles', 'lines', 'points'] as const).entries())
      measures[name] += instanceCount * counts[kind];
    measures.precision = Math.max(measures.precision, step > 0 ? (precision ?? step * stretch) : 0);
    return {
      plan: {
        layout: { attributes, offset, counts },
        coding: {
          ...steps,
          materialFlags: materials.map((_, i) =>
            commonFlagsOf(lists.map((list) => palette.materials[list[i]].clusterFlags)),
          ),
        },
        sphere: sphereRound(bounds, offset),
        transforms: placings.map(({ linear }) => linear),
        leafCount: found.tree.end,
      },
      entry: {
        sourceTriangles: counts[0],
        drawnTriangles: 0,
        exactClusters: 0,
        hasLinesOrPoints: counts[1] + counts[2] > 0,
        isCrackedSolid: false,
        bounds: storedBounds(bounds),
        offset,
        levelsSphere: [0, 0, 0, 0],
        ...steps,
        materials,
        variants: found.variants.map(({ name }, i) => ({ name, materials: lists[i + 1] })),
        roots: '',
      },
      placings,
      allowanceBytes: (BASE_BYTES.geometry * found.finiteCount) / primitiveCount,
    };
  }

  #orderFor({ plan }: MeshInHand, first: number, end: number, input: CellOrder['input']): CellOrder {
    return { number: this.#cellCount++, plan, first, end, input };
  }

  #take({ entry, placings, allowanceBytes }: MeshInHand, { pages, frontier, leaf }: BakedCell): void {
    const roots = this.#writer.addGeometry(pages, frontier ? 0 : allowanceBytes);
    if (roots.length > 0) {
      entry.roots = Buffer.from(
        roots.reduce((links, root) => links.geometryLink(root), new LinkWriter()).bytes,
      ).toString('base64');
      entry.levelsSphere = enclosingSphere(
        new Float64Array(roots.flatMap(({ sphere }) => sphere)),
        numbersBelow(roots.length),
      );
    }
    if (!leaf) return;
    entry.drawnTriangles += leaf.drawnTriangles;
    entry.exactClusters += leaf.exactClusters;
    entry.isCrackedSolid = leaf.isCrackedSolid;
    for (const [i, placing] of placings.entries()) addMeasures(this.#measures, leaf.measures[i], placing);
  }

  async #bakeSmall(source: SourceMesh, { finiteCount }: Survey, mesh: MeshInHand): Promise<void> {
    const rows = new RowWriter(mesh.plan.layout, finiteCount);
    const counts = [0, 0, 0];
    for (const batch of source()) forEachPrimitive(batch, counts, (primitive) => rows.add(primitive, 0));
    this.#small.push({
      order: this.#orderFor(mesh, 0, 1, { rows: rows.drain() }),
      mesh,
      weight: finiteCount,
    });
    if (
      this.#small.reduce((sum, { weight }) => sum + weight + MESH_OVERHEAD_PRIMITIVES, 0) >= TASK_PRIMITIVES
    )
      await this.#handOutSmall();
  }

  async #handOutSmall(): Promise<void> {
    const small = this.#small.splice(0);
    if (small.length === 0) return;
    await this.#line.add(
      0,
      () => ({ cells: small.map(({ order }) => order) }),
      (cells) => {
        for (const [i, { mesh, weight }] of small.entries()) {
          this.#take(mesh, cells[i]);
          this.#advance(weight);
        }
      },
    );
    await this.#pause();
  }

  /** First the leaves, and then ever larger cells until one is the whole mesh. */
  async #bakeLarge(source: SourceMesh, { tree, finiteCount }: Survey, mesh: MeshInHand): Promise<void> {
    const { layout, leafCount } = mesh.plan;

    const total = layout.counts[0] + layout.counts[1] + layout.counts[2];
    const rows = await distribute(source, layout, tree, this.#scratch, (done) =>
      this.#report('sorting', done / total),
    );
    const scratch = this.#scratch.descriptor;

    let frontiers: { first: number; extent: Extent }[] = [];
    for (let size = 1; size === 1 || frontiers.length > 0; size *= CELLS_PER_CELL) {
      const within = frontiers;
      frontiers = [];
      for (const { first, end } of cellsOfSize(tree, size)) {
        const own = within
          .filter((cell) => cell.first >= first && cell.first < end)
          .map(({ extent }) => extent);
        const order = this.#orderFor(
          mesh,
          first,
          end,
          size === 1 ? { scratch, rows: rows[first] } : { scratch, frontiers: own },
        );
        await this.#line.add(
          0,
          () => ({ cells: [order] }),
          ([cell]) => {
            this.#take(mesh, cell);
            if (cell.frontier) frontiers.push({ first, extent: this.#scratch.putExtent(cell.frontier) });
            this.#advance((finiteCount * (end - first) * (1 - 1 / CELLS_PER_CELL)) / (leafCount * size));
          },
        );
        await this.#pause();
      }
      await this.#line.finish();
    }
  }

  async #bakeImages(): Promise<Manifest['images']> {
    const { images } = this.#palette;
    const baked: Manifest['images'] = [];
    for (const { image, content } of images) {
      const { width, height } = image;
      await this.#line.add(
        4 * width * height,
        () => ({ image: { width, height, data: image.data }, content }),
        (bodies) => {
          const root = this.#writer.addImage(image, bodies, BASE_BYTES.images / images.length);
          baked.push({
            width,
            height,
            root: Buffer.from(new LinkWriter().link(root).bytes).toString('base64'),
          });
          this.#advance(workOf(image));
        },
      );
      await this.#pause();
    }
    await this.#line.finish();
    return baked;
  }
}

/** In primitives that take as long. */
function workOf({ width, height }: { width: number; height: number }): number {
  return (width * height) / 100;
}

/** Gives the file to `write`, piece by piece, and resolves to the warnings. */
export async function bake(
  sources: Source[],
  options: BakeOptions,
  write: (bytes: Uint8Array) => void,
): Promise<string[]> {
  const scratches: Scratch[] = [];
  const openScratch = (): Scratch => scratches[scratches.push(new Scratch(options.folder)) - 1];
  try {
    const [scratch, writer] = [openScratch(), new FileWriter(openScratch)];
    const models = [];
    const warnings: Warnings[] = [];
    for (const { input, name, partName } of sources) {
      const limits = { ...options, name, defaultMaxBytes: MAX_BYTES };
      const model = await readInput(
        input,
        limits,
        (files, reading) => {
          // Meshes are mended as they are read for baking, and may warn then.
          warnings.push(reading.warnings);
          return readFiles(files, name, reading, BATCHES);
        },
        scratch,
      );
      models.push({ ...model, name: partName });
    }
    const manifest = await new Baker(options, scratch, writer).bake(joined(models));
    const pause = pacer(options.signal);
    for (const bytes of writer.bytesWith(manifest)) {
      write(bytes);
      await pause();
    }
    return warnings.flatMap(listWarnings);
  } finally {
    for (const scratch of scratches) scratch.close();
  }
}
