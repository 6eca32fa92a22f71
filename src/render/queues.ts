import cluster from '../../shaders/common/cluster.wgsl';
import depth from '../../shaders/common/depth.wgsl';
import queues from '../../shaders/common/queues.wgsl';
import visible from '../../shaders/cull/visible-clusters.wgsl';
import feature from '../../shaders/overlay/feature.wgsl';
import segment from '../../shaders/overlay/segment.wgsl';
import bins from '../../shaders/raster/bins.wgsl';
import coverage from '../../shaders/raster/coverage.wgsl';
import cutOut from '../../shaders/raster/cut-out.wgsl';
import fragment from '../../shaders/raster/fragment.wgsl';
import triangle from '../../shaders/raster/triangle.wgsl';
import { ZminError } from '../errors.ts';
import { GrowingBuffer, maxBindingBytes } from '../gpu/buffers.ts';
import type { Size } from '../gpu/image.ts';
import { StructArray } from '../gpu/struct.ts';

const q = queues.constants;
const { Counters } = queues.structs;
const { MAX_CLUSTER_TRIANGLES, TRIANGLE_BITS } = cluster.constants;
const { TriangleRef, VisibleCluster } = cluster.structs;
const { ScreenTriangle, Square } = triangle.structs;
const INDEX = { size: Uint32Array.BYTES_PER_ELEMENT };

/** Each queue's number in the shaders, and its item. */
const QUEUES = {
  branches: [q.QUEUE_BRANCHES, INDEX],
  leaves: [q.QUEUE_LEAVES, INDEX],
  candidates: [q.QUEUE_CANDIDATES, INDEX],
  lateClusters: [q.QUEUE_LATE_CLUSTERS, visible.structs.LateCluster],
  visibleClusters: [q.QUEUE_VISIBLE_CLUSTERS, VisibleCluster],
  featureEdges: [q.QUEUE_FEATURE_EDGES, feature.structs.FeatureEdge],
  tinyTriangles: [q.QUEUE_TINY_TRIANGLES, TriangleRef],
  smallTriangles: [q.QUEUE_SMALL_TRIANGLES, TriangleRef],
  otherTriangles: [q.QUEUE_OTHER_TRIANGLES, TriangleRef],
  crossingTriangles: [q.QUEUE_CROSSING_TRIANGLES, TriangleRef],
  largeTriangles: [q.QUEUE_LARGE_TRIANGLES, ScreenTriangle],
  regions: [q.QUEUE_REGIONS, Square],
  patches: [q.QUEUE_PATCHES, Square],
  tiles: [q.QUEUE_TILES, Square],
  fragments: [q.QUEUE_FRAGMENTS, fragment.structs.Fragment],
  tiedFragments: [q.QUEUE_TIED_FRAGMENTS, INDEX],
  longEdges: [q.QUEUE_LONG_EDGES, TriangleRef],
  linePieces: [q.QUEUE_LINE_PIECES, segment.structs.LinePiece],
  shortLines: [q.QUEUE_SHORT_LINES, TriangleRef],
  usedBins: [q.QUEUE_USED_BINS, INDEX],
  spills: [q.QUEUE_SPILLS, coverage.structs.Spill],
} as const;

export type QueueName = keyof typeof QUEUES;
export const QUEUE_NAMES = Object.keys(QUEUES) as QueueName[];
type ByQueue = Partial<Record<QueueName, number>>;

/** Ids have room for this many candidates. */
const MAX_CANDIDATES = depth.constants.FIRST_CAP_ID / 2 ** TRIANGLE_BITS;
/** Two million triangles: wide enough to fill a large GPU, while their vertices (24 MiB) stay near its cache. */
const CLUSTERS_PER_BATCH = 16384;
/** Room beyond the last demand, so that a moving camera seldom overflows a queue. */
const HEADROOM = 1.5;
/** Demand varies with the order of threads even in a still scene. A change within this share is ignored. */
const DEMAND_WAVER = 0.25;
const USUAL_FIRST_CAPACITY = 1 << 15;
/** Batches are made small enough to stay within these, so that no submission outlasts a GPU's watchdog. */
const BUDGETS_PER_BATCH: ByQueue = { tiles: 1 << 20, linePieces: 1 << 20 };
const POINT_SAMPLES_PER_BATCH = 1 << 28;
/** For the other queues. A device may allow buffers of gigabytes, which it is no gain to fill. */
const BUDGET_BYTES = 1 << 27;

/** Smaller sizes than the device needs, for tests. */
export interface QueueTuning {
  firstCapacities?: ByQueue;
  maxCapacities?: ByQueue;
  budgets?: ByQueue;
  clustersPerBatch?: number;
  binBytes?: number;
}

/** What a frame holds, for a first guess at what it will ask of the queues. */
export interface Load {
  objectSlots: number;
  clusters: number;
  pixels: number;
  bins: number;
  /** The most samples that one thread may draw of a line or a point; 0 if the scene has none. */
  samplesPerPoint: number;
}

export function binCountOf({ width, height }: Size): number {
  return Math.ceil(width / bins.constants.BLOCK_SIDE) * Math.ceil(height / bins.constants.BLOCK_SIDE);
}

/** A buffer that some passes fill and others take their work from. It has no memory until a pass asks for it. */
export class Queue {
  readonly number: number;
  readonly storage: GrowingBuffer;
  /** The capacity for the frame that is being recorded. */
  wanted = 0;
  /** What recent frames asked for. */
  demand = 0;

  constructor(number: number, storage: GrowingBuffer) {
    this.number = number;
    this.storage = storage;
  }

  get buffer(): GPUBuffer {
    this.storage.reserve(this.wanted);
    return this.storage.buffer;
  }

  get capacity(): number {
    this.storage.reserve(this.wanted);
    return this.storage.capacity;
  }
}

/** What the GPU counted while it drew a frame. */
export class FrameCounts {
  readonly #counters: StructArray<keyof typeof Counters.fields>;

  constructor(bytes: ArrayBuffer) {
    this.#counters = new StructArray(Counters, bytes);
  }

  get clustersPerBatch(): number {
    return this.#counters.get('clustersPerBatch')[0];
  }

  /** Whether no queue overflowed. */
  get isWhole(): boolean {
    const capacities = this.#counters.get('capacities');
    return this.#counters.get('peaks').every((peak, number) => peak <= capacities[number]);
  }

  /** The most items that one batch asked for. */
  peak(name: QueueName): number {
    return this.#counters.get('peaks')[QUEUES[name][0]];
  }

  /** The most that was asked for at once by one cluster, or by what is not drawn in batches. */
  indivisiblePeak(name: QueueName): number {
    return this.#counters.get('indivisiblePeaks')[QUEUES[name][0]];
  }

  total(name: QueueName): number {
    const [number] = QUEUES[name];
    return this.#counters.get('totals')[number] + this.#counters.get('lengths')[number];
  }

  tally(kind: number): number {
    const shards = this.#counters.get('tallies');
    let sum = 0;
    for (let at = kind; at < shards.length; at += q.TALLY_SHARD_WORDS) sum += shards[at];
    return sum;
  }
}

/**
 * Sizes the queues by what earlier frames asked for: a full queue grows, and one that cannot grow makes the
 * batches smaller.
 */
export class Queues {
  readonly all: Record<QueueName, Queue>;
  /** Of the frame that is being recorded. */
  batches = { count: 1, clustersEach: 1 };
  readonly #tuning: QueueTuning;
  readonly #maxClustersPerBatch: number;
  #clustersPerBatch: number;

  constructor(device: GPUDevice, tuning: QueueTuning = {}) {
    this.#tuning = tuning;
    this.#maxClustersPerBatch = tuning.clustersPerBatch ?? CLUSTERS_PER_BATCH;
    this.#clustersPerBatch = this.#maxClustersPerBatch;
    const maxCapacities: ByQueue = {
      candidates: MAX_CANDIDATES,
      // Each may need a cut-out, which is larger.
      largeTriangles: Math.floor(maxBindingBytes(device) / cutOut.structs.CutOut.size),
      ...tuning.maxCapacities,
    };
    const all = QUEUE_NAMES.map((name) => {
      const [number, item] = QUEUES[name];
      const label = name.replace(/[A-Z]/, ' $&').toLowerCase();
      return [name, new Queue(number, new GrowingBuffer(device, label, item.size, maxCapacities[name]))];
    });
    this.all = Object.fromEntries(all);
  }

  /** In a picture so large that its bins would take more, each holds fewer triangles. */
  get binBytes(): number {
    return this.#tuning.binBytes ?? BUDGET_BYTES;
  }

  /** Chooses the capacities and the batches of the next frame. */
  prepare(load: Load): void {
    const pointClusters = Math.ceil(POINT_SAMPLES_PER_BATCH / (load.samplesPerPoint * MAX_CLUSTER_TRIANGLES));
    const clustersPerBatch = Math.min(this.#clustersPerBatch, pointClusters);
    const trianglesInBatch = Math.min(load.clusters, clustersPerBatch) * MAX_CLUSTER_TRIANGLES;
    const leaves = Math.ceil(load.objectSlots / q.NODE_CHILDREN);
    const guesses: ByQueue = {
      branches: Math.ceil(leaves / q.NODE_CHILDREN),
      leaves,
      candidates: 64 * CLUSTERS_PER_BATCH,
      lateClusters: 4 * CLUSTERS_PER_BATCH,
      visibleClusters: clustersPerBatch,
      tinyTriangles: load.pixels,
      smallTriangles: load.pixels >> 1,
      shortLines: trianglesInBatch,
      fragments: load.pixels,
      ...this.#tuning.firstCapacities,
      // A bin that went unlisted would not be emptied, so this queue is never too short.
      usedBins: load.bins,
    };
    // What the exact meshes could ask for. Levels of detail seldom ask for more.
    const ceilings: ByQueue = {
      candidates: 3 * load.clusters,
      lateClusters: load.clusters,
      visibleClusters: load.clusters,
      tinyTriangles: trianglesInBatch,
      smallTriangles: trianglesInBatch,
      usedBins: load.bins,
    };
    for (const name of QUEUE_NAMES) {
      const queue = this.all[name];
      const generous = Math.max(guesses[name] ?? USUAL_FIRST_CAPACITY, Math.ceil(HEADROOM * queue.demand));
      const sensible = Math.max(queue.demand, Math.min(generous, ceilings[name] ?? Infinity));
      queue.wanted = Math.min(sensible, queue.storage.maxCapacity);
    }
    const { wanted, capacity } = this.all.visibleClusters;
    const count = Math.max(1, Math.ceil(wanted / clustersPerBatch));
    this.batches = { count, clustersEach: Math.min(clustersPerBatch, capacity) };
  }

  /** The `Counters` with which the recorded frame starts. */
  emptyCounters(): ArrayBuffer {
    const { count, clustersEach } = this.batches;
    const capacities = new Uint32Array(q.QUEUE_COUNT);
    for (const { number, storage } of Object.values(this.all)) capacities[number] = storage.capacity;
    // Clusters beyond the last recorded batch would go undrawn, so they count as an overflow.
    capacities[q.QUEUE_VISIBLE_CLUSTERS] = Math.min(
      capacities[q.QUEUE_VISIBLE_CLUSTERS],
      count * clustersEach,
    );
    return new StructArray(Counters).set({ capacities, clustersPerBatch: clustersEach }).bytes;
  }

  /** Takes note of what a frame asked for. Throws if no size of batch would let it fit. */
  learn(counts: FrameCounts): void {
    if (counts.peak('candidates') > MAX_CANDIDATES) {
      throw new ZminError(
        'limit',
        `the ids are used up: ${counts.peak('candidates')} clusters are in view, but a layer can number only ` +
          `${MAX_CANDIDATES}. Raise lodError, or draw fewer objects`,
      );
    }
    let fullest = 0;
    for (const name of QUEUE_NAMES) {
      const [queue, peak, indivisible] = [this.all[name], counts.peak(name), counts.indivisiblePeak(name)];
      queue.storage.checkFits(indivisible);
      const allowed = Math.max(indivisible, Math.min(this.#budgetOf(name), queue.storage.maxCapacity));
      const demand = Math.min(peak, allowed);
      // A frame that lost work early says nothing of the queues after that.
      if (!counts.isWhole) queue.demand = Math.max(demand, queue.demand);
      else if (Math.abs(demand - queue.demand) > DEMAND_WAVER * queue.demand) queue.demand = demand;
      if (queue.number >= q.FIRST_BATCH_QUEUE) fullest = Math.max(fullest, peak / allowed);
    }
    if (fullest > 1) {
      const clustersInBatch = Math.min(counts.clustersPerBatch, counts.peak('visibleClusters'));
      this.#clustersPerBatch = Math.max(1, Math.floor(clustersInBatch / (2 * fullest)));
    } else if (fullest < 1 / 4 && counts.isWhole) {
      const doubled = Math.max(2 * counts.clustersPerBatch, this.#clustersPerBatch);
      this.#clustersPerBatch = Math.min(doubled, this.#maxClustersPerBatch);
    }
  }

  destroy(): void {
    for (const { storage } of Object.values(this.all)) storage.destroy();
  }

  #budgetOf(name: QueueName): number {
    const budgets = { ...BUDGETS_PER_BATCH, ...this.#tuning.budgets };
    return budgets[name] ?? Math.floor(BUDGET_BYTES / QUEUES[name][1].size);
  }
}
