import cluster from '../../shaders/common/cluster.wgsl';
import counters from '../../shaders/common/counters.wgsl';
import cutOut from '../../shaders/common/cut-out.wgsl';
import depth from '../../shaders/common/depth.wgsl';
import feature from '../../shaders/common/feature.wgsl';
import fragment from '../../shaders/common/fragment.wgsl';
import queues from '../../shaders/common/queues.wgsl';
import screenVertex from '../../shaders/common/screen-vertex.wgsl';
import segment from '../../shaders/common/segment.wgsl';
import triangle from '../../shaders/common/triangle.wgsl';
import visible from '../../shaders/common/visible-clusters.wgsl';
import { createStorageBuffer, GrowingBuffer } from './buffers.ts';
import type { Indirect } from './recorder.ts';
import { StructArray } from './struct.ts';

const { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES, TRIANGLE_BITS } = cluster.constants;
const { TALLY_SHARDS, TALLY_SHARD_WORDS } = counters.constants;
const { Counters } = counters.structs;
const { Plan, Work } = queues.structs;
const { TriangleRef, VisibleCluster } = cluster.structs;
const { ScreenTriangle, Square } = triangle.structs;
const q = queues.constants;

/** Each queue by the name of its buffer, with its number and the size of an item. */
const QUEUES = {
  branches: { number: q.QUEUE_BRANCHES, itemBytes: Uint32Array.BYTES_PER_ELEMENT },
  leaves: { number: q.QUEUE_LEAVES, itemBytes: Uint32Array.BYTES_PER_ELEMENT },
  candidates: { number: q.QUEUE_CANDIDATES, itemBytes: Uint32Array.BYTES_PER_ELEMENT },
  doubtfulClusters: { number: q.QUEUE_DOUBTFUL_CLUSTERS, itemBytes: visible.structs.DoubtfulCluster.size },
  visibleClusters: { number: q.QUEUE_VISIBLE_CLUSTERS, itemBytes: VisibleCluster.size },
  featureEdges: { number: q.QUEUE_FEATURE_EDGES, itemBytes: feature.structs.FeatureEdge.size },
  tinyTriangles: { number: q.QUEUE_TINY_TRIANGLES, itemBytes: TriangleRef.size },
  smallTriangles: { number: q.QUEUE_SMALL_TRIANGLES, itemBytes: TriangleRef.size },
  otherTriangles: { number: q.QUEUE_OTHER_TRIANGLES, itemBytes: TriangleRef.size },
  crossingTriangles: { number: q.QUEUE_CROSSING_TRIANGLES, itemBytes: TriangleRef.size },
  fragments: { number: q.QUEUE_FRAGMENTS, itemBytes: fragment.structs.Fragment.size },
  largeTriangles: { number: q.QUEUE_LARGE_TRIANGLES, itemBytes: ScreenTriangle.size },
  regions: { number: q.QUEUE_REGIONS, itemBytes: Square.size },
  blocks: { number: q.QUEUE_BLOCKS, itemBytes: Square.size },
  tiles: { number: q.QUEUE_TILES, itemBytes: Square.size },
  spans: { number: q.QUEUE_SPANS, itemBytes: fragment.structs.Span.size },
  tiedFragments: { number: q.QUEUE_TIED_FRAGMENTS, itemBytes: Uint32Array.BYTES_PER_ELEMENT },
  tiedSpans: { number: q.QUEUE_TIED_SPANS, itemBytes: Uint32Array.BYTES_PER_ELEMENT },
  longEdges: { number: q.QUEUE_LONG_EDGES, itemBytes: TriangleRef.size },
  linePieces: { number: q.QUEUE_LINE_PIECES, itemBytes: segment.structs.LinePiece.size },
  shortMarks: { number: q.QUEUE_SHORT_MARKS, itemBytes: TriangleRef.size },
};

export type QueueName = keyof typeof QUEUES;
export const QUEUE_NAMES = Object.keys(QUEUES) as QueueName[];

export function queueNumber(name: QueueName): number {
  return QUEUES[name].number;
}

/** Ids have room for this many candidates. */
const MAX_CANDIDATES = depth.constants.FIRST_CAP_ID / 2 ** TRIANGLE_BITS;
/** Two million triangles: wide enough to fill a large GPU, while their vertices (24 MiB) stay near its cache. */
const CLUSTERS_PER_PART = 16384;
/** Room beyond the last demand, so that a moving camera seldom overflows a queue. */
const HEADROOM = 1.5;
/** Demand varies with the order of threads even in a still scene. A change within this share is ignored. */
const DEMAND_WAVER = 0.25;
const USUAL_FIRST_CAPACITY = 1 << 15;
/** Parts are made small enough to stay within these, so that no submission outlasts a GPU's watchdog. */
const BUDGETS_PER_PART: Partial<Record<QueueName, number>> = { tiles: 1 << 20, linePieces: 1 << 20 };
const MARK_SAMPLES_PER_PART = 1 << 28;
/** For the other queues. A device may allow buffers of gigabytes, which it is no gain to fill. */
const BUDGET_BYTES = 1 << 27;

/** Smaller sizes than the device needs, for tests. */
export interface QueueTuning {
  firstCapacities?: Partial<Record<QueueName, number>>;
  maxCapacities?: Partial<Record<QueueName, number>>;
  budgets?: Partial<Record<QueueName, number>>;
  clustersPerPart?: number;
}

/** What the GPU counted while it drew a frame. */
export class FrameCounts {
  readonly #counters: StructArray;

  constructor(bytes: ArrayBuffer) {
    this.#counters = new StructArray(Counters, bytes);
  }

  get clustersPerPart(): number {
    return this.#counters.get('clustersPerPart')[0];
  }

  /** Whether no queue overflowed. */
  get isWhole(): boolean {
    return QUEUE_NAMES.every(
      (name) => this.peak(name) <= this.#counters.get('capacities')[queueNumber(name)],
    );
  }

  /** The most items that one part asked for. */
  peak(name: QueueName): number {
    return this.#counters.get('peaks')[queueNumber(name)];
  }

  /** The most that was asked for at once by one cluster, or by what is not drawn in parts. */
  indivisiblePeak(name: QueueName): number {
    return this.#counters.get('indivisiblePeaks')[queueNumber(name)];
  }

  total(name: QueueName): number {
    return this.#counters.get('totals')[queueNumber(name)] + this.#counters.get('lengths')[queueNumber(name)];
  }

  tally(kind: number): number {
    const shards = this.#counters.get('tallies');
    let sum = 0;
    for (let shard = 0; shard < TALLY_SHARDS; shard++) sum += shards[shard * TALLY_SHARD_WORDS + kind];
    return sum;
  }
}

/**
 * The buffers between passes. They are sized by what earlier frames asked for: a full queue grows, and
 * one that cannot grow makes the parts of the frame smaller.
 */
export class Queues {
  readonly counters: GPUBuffer;
  readonly #device: GPUDevice;
  readonly #tuning: QueueTuning;
  readonly #plan: GPUBuffer;
  readonly #screenVertices: GrowingBuffer;
  /** An entry for each large triangle, once a scene has cut-outs. */
  readonly #cutOuts: GrowingBuffer;
  readonly #buffers: Record<QueueName, GrowingBuffer>;
  readonly #demands: Partial<Record<QueueName, number>> = {};
  readonly #maxClustersPerPart: number;
  #clustersPerPart: number;

  constructor(device: GPUDevice, tuning: QueueTuning = {}) {
    this.#device = device;
    this.#tuning = tuning;
    this.#maxClustersPerPart = tuning.clustersPerPart ?? CLUSTERS_PER_PART;
    this.#clustersPerPart = this.#maxClustersPerPart;
    this.counters = createStorageBuffer(device, 'counters', Counters.size);
    this.#plan = device.createBuffer({
      label: 'plan',
      size: Plan.size,
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.UNIFORM | GPUBufferUsage.INDIRECT,
    });
    const clusterBytes = MAX_CLUSTER_VERTICES * screenVertex.structs.ScreenVertex.size;
    this.#screenVertices = new GrowingBuffer(
      device,
      'clusters of screen vertices',
      clusterBytes,
      CLUSTERS_PER_PART,
    );

    this.#cutOuts = new GrowingBuffer(device, 'cut-outs', cutOut.structs.CutOut.size);

    const maxCapacities = {
      candidates: MAX_CANDIDATES,
      largeTriangles: this.#cutOuts.maxCapacity,
      ...tuning.maxCapacities,
    };
    const buffers = QUEUE_NAMES.map((name) => {
      const label = name.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`);
      return [name, new GrowingBuffer(device, label, QUEUES[name].itemBytes, maxCapacities[name])];
    });
    this.#buffers = Object.fromEntries(buffers);
  }

  get bindings(): Record<string, GPUBuffer> {
    return {
      ...Object.fromEntries(QUEUE_NAMES.map((name) => [name, this.#buffers[name].buffer])),
      counters: this.counters,
      cutOuts: this.#cutOuts.buffer,
      plan: this.#plan,
      screenVertices: this.#screenVertices.buffer,
    };
  }

  capacityOf(name: QueueName): number {
    return this.#buffers[name].capacity;
  }

  /** The dispatch that empties a queue. */
  workOf(name: QueueName): Indirect {
    return { buffer: this.#plan, offset: Plan.fields.work.offset + queueNumber(name) * Work.size };
  }

  get coveredPixels(): Indirect {
    return { buffer: this.#plan, offset: Plan.fields.coveredPixels.offset };
  }

  /** The draw of the resolve pass. */
  get resolveDraw(): Indirect {
    return { buffer: this.#plan, offset: Plan.fields.draw.offset };
  }

  get backdropDraw(): Indirect {
    return { buffer: this.#plan, offset: Plan.fields.backdropDraw.offset };
  }

  /** Sizes and empties the queues. Returns the number of parts that a sweep is to record. */
  prepare(scene: {
    objectSlots: number;
    clusters: number;
    pixels: number;
    listsIds: boolean;
    /** The most samples that one thread may draw of a line or a point; 0 if the scene has none. */
    samplesPerMark: number;
    hasCutOuts: boolean;
  }): number {
    const markClusters = Math.ceil(MARK_SAMPLES_PER_PART / (scene.samplesPerMark * MAX_CLUSTER_TRIANGLES));
    const clustersPerPart = Math.min(this.#clustersPerPart, markClusters);
    const trianglesInPart = Math.min(scene.clusters, clustersPerPart) * MAX_CLUSTER_TRIANGLES;
    const leaves = Math.ceil(scene.objectSlots / q.NODE_CHILDREN);
    const guesses: Partial<Record<QueueName, number>> = {
      branches: Math.ceil(leaves / q.NODE_CHILDREN),
      leaves,
      candidates: 64 * CLUSTERS_PER_PART,
      doubtfulClusters: 4 * CLUSTERS_PER_PART,
      visibleClusters: clustersPerPart,
      tinyTriangles: scene.pixels,
      smallTriangles: scene.pixels >> 1,
      shortMarks: scene.samplesPerMark > 0 ? trianglesInPart : 0,
      fragments: scene.listsIds ? scene.pixels : 0,
      spans: scene.listsIds ? scene.pixels >> 3 : 0,
      ...this.#tuning.firstCapacities,
    };
    // What the exact meshes could ask for. Levels of detail seldom ask for more.
    const ceilings: Partial<Record<QueueName, number>> = {
      candidates: 3 * scene.clusters,
      doubtfulClusters: scene.clusters,
      visibleClusters: scene.clusters,
      tinyTriangles: trianglesInPart,
      smallTriangles: trianglesInPart,
    };
    const wanted = (name: QueueName): number => {
      const demand = this.#demands[name] ?? 0;
      const generous = Math.max(guesses[name] ?? USUAL_FIRST_CAPACITY, Math.ceil(HEADROOM * demand));
      const sensible = Math.max(demand, Math.min(generous, ceilings[name] ?? Infinity));
      return Math.min(sensible, this.#buffers[name].maxCapacity);
    };

    const capacities = new Uint32Array(QUEUE_NAMES.length);
    for (const name of QUEUE_NAMES) {
      this.#buffers[name].reserve(wanted(name));
      capacities[queueNumber(name)] = this.#buffers[name].capacity;
    }

    if (scene.hasCutOuts) this.#cutOuts.reserve(this.#buffers.largeTriangles.capacity);

    // Clusters beyond the last recorded part would go undrawn, so they count as an overflow.
    const parts = Math.max(1, Math.ceil(wanted('visibleClusters') / clustersPerPart));
    const visibleCapacity = Math.min(capacities[q.QUEUE_VISIBLE_CLUSTERS], parts * clustersPerPart);
    capacities[q.QUEUE_VISIBLE_CLUSTERS] = visibleCapacity;
    this.#screenVertices.reserve(Math.min(visibleCapacity, clustersPerPart));
    this.#device.queue.writeBuffer(
      this.counters,
      0,
      new StructArray(Counters).set({ capacities, clustersPerPart }).bytes,
    );
    return parts;
  }

  /** Takes note of what a frame asked for. Throws if no size of part would let it fit. */
  learn(counts: FrameCounts): void {
    let fullest = 0;
    for (const name of QUEUE_NAMES) {
      const [queue, peak, indivisible] = [
        this.#buffers[name],
        counts.peak(name),
        counts.indivisiblePeak(name),
      ];
      queue.checkFits(indivisible);
      const allowed = Math.max(indivisible, Math.min(this.#budgetOf(name), queue.maxCapacity));
      const [demand, known] = [Math.min(peak, allowed), this.#demands[name] ?? 0];
      // A frame that lost work early says nothing of the queues after that.
      if (!counts.isWhole) this.#demands[name] = Math.max(demand, known);
      else if (Math.abs(demand - known) > DEMAND_WAVER * known) this.#demands[name] = demand;
      if (queueNumber(name) >= q.FIRST_PART_QUEUE) fullest = Math.max(fullest, peak / allowed);
    }

    if (fullest > 1) {
      const clustersInPart = Math.min(counts.clustersPerPart, counts.peak('visibleClusters'));
      this.#clustersPerPart = Math.max(1, Math.floor(clustersInPart / (2 * fullest)));
    } else if (fullest < 1 / 4 && counts.isWhole) {
      this.#clustersPerPart = Math.min(2 * counts.clustersPerPart, this.#maxClustersPerPart);
    }
  }

  #budgetOf(name: QueueName): number {
    const budgets = { ...BUDGETS_PER_PART, ...this.#tuning.budgets };
    return budgets[name] ?? Math.floor(BUDGET_BYTES / QUEUES[name].itemBytes);
  }

  destroy(): void {
    for (const buffer of [
      this.counters,
      this.#plan,
      this.#screenVertices,
      this.#cutOuts,
      ...Object.values(this.#buffers),
    ]) {
      buffer.destroy();
    }
  }
}
