import { beginBatch, beginBins, beginLayer, planDraws, planQueues } from '../../shaders/common/plan.wgsl';
import shader from '../../shaders/common/queues.wgsl';
import type { Arena } from '../gpu/arena.ts';
import { isSwiftShader } from '../gpu/device.ts';

import type { Indirect, Output, Recorder, Target } from '../gpu/recorder.ts';
import { type Arguments, type Call, call, type ShaderFunction, type Signature } from '../gpu/shader.ts';
import { Queue, type Queues } from './queues.ts';
import type { Residency } from './residency/residency.ts';
import type { StreamedFrame, Streamer } from './streaming/streamer.ts';

const { Counters, Plan, Work } = shader.structs;
const { WORKGROUP_SIZE, SWEEP_OPAQUE, SWEEP_SEE_THROUGH } = shader.constants;
const MAX_WORKGROUPS_PER_ROW = 65535;

/**
 * A GPU wants many short threads. SwiftShader has four lanes, and pays as much to start a thread as to cull
 * six triangles.
 */
const THREADS_PER_CLUSTER = { usual: 16, swiftShader: 4 };

const SWEEPS = {
  opaque: SWEEP_OPAQUE,
  'see-through': SWEEP_SEE_THROUGH,
  all: SWEEP_OPAQUE | SWEEP_SEE_THROUGH,
};
/** The kinds of cluster that a run through the visible ones takes. */
export type Sweep = keyof typeof SWEEPS;

/** How depth and id are written: in one 64-bit atomic, or in two passes of 32-bit ones. */
export type AtomicsPath = '32-bit' | '64-bit';

/** What a renderer keeps on the GPU. */
export interface Resources {
  memory: Arena;
  residency: Residency;
  queues: Queues;
  /** From the first scene with a baked mesh on. */
  streamer?: Streamer;
  atomics: AtomicsPath;
  /** Of the finished picture. */
  format: GPUTextureFormat;
}

type Given<Takes extends Signature> = NoInfer<
  Arguments<Takes, 'plan' | 'counters' | 'THREADS_PER_CLUSTER'>
> & {
  /** The functions that the shader calls but leaves to others to define. */
  links?: Call[];
};

/**
 * What stages record their passes with. The GPU sizes its own dispatches, in a plan. Each pass says what it
 * reads and writes, and from that follows when the plan must be brought up to date.
 */
export class Passes {
  readonly recorder: Recorder;
  readonly resources: Resources;
  readonly queues: Queues['all'];
  /** The resident scene, by its names in the shaders. A pass that reads `heap` runs once for each. */
  readonly scene: Residency['bindings'] & { heap: GPUBuffer[] };
  readonly counters: GPUBuffer;
  /** Set in a frame that has baked meshes. */
  readonly streamed: StreamedFrame | undefined;
  readonly #plan: GPUBuffer;
  readonly #constants: { THREADS_PER_CLUSTER: number };
  /** Those that were written since the plan counted them. */
  readonly #unplanned = new Set<Queue>();
  #areDrawsPlanned = false;
  #hasLayer = false;

  constructor(recorder: Recorder, resources: Resources, streamed?: StreamedFrame) {
    const { memory, residency, queues } = resources;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.UNIFORM | GPUBufferUsage.INDIRECT;
    this.recorder = recorder;
    this.resources = resources;
    this.streamed = streamed;
    this.#constants = {
      THREADS_PER_CLUSTER: THREADS_PER_CLUSTER[isSwiftShader(memory.device) ? 'swiftShader' : 'usual'],
    };
    this.queues = queues.all;
    this.scene = { ...residency.bindings, heap: residency.heaps };
    this.counters = memory.storage('counters', Counters.size);
    this.#plan = memory.own('plan', '', () =>
      memory.device.createBuffer({ label: 'plan', size: Plan.size, usage }),
    );
  }

  /** Runs threads for each item of a queue, for each pixel that may be covered, or as many as given. */
  dispatch<Takes extends Signature>(
    over: Queue | 'covered pixels' | number,
    fn: ShaderFunction<Takes>,
    given: Given<Takes> & { /** Queues that it lengthens without a binding. */ appends?: Queue[] },
  ): void {
    const calls = this.#callsOf(fn, given);
    this.recorder.dispatch(calls, this.#workOf(over));
    for (const written of [...Object.values(calls[0].writes ?? {}), ...(given.appends ?? [])]) {
      if (written instanceof Queue) this.#unplanned.add(written);
    }
    if (fn.bindings.includes('counters')) this.#areDrawsPlanned = false;
  }

  /** Nothing is drawn once a queue has overflowed, so the target then keeps its last whole picture. */
  draw<Takes extends Signature>(
    target: Target,
    fn: ShaderFunction<Takes>,
    given: Given<Takes> & { output?: Output; vertices?: 'draw' | 'backdropDraw' | GPUBuffer },
  ): void {
    this.#planDraws();
    const { vertices = 'draw' } = given;
    const indirect =
      typeof vertices === 'string'
        ? this.#planned(Plan.fields[vertices].offset)
        : { buffer: vertices, offset: 0 };
    this.recorder.draw(this.#callsOf(fn, given), indirect, target, given.output);
  }

  /** Empties the queues of what an earlier layer left. */
  beginLayer(): void {
    if (this.#hasLayer) this.#replan(call(beginLayer, this.#planning));
    this.#hasLayer = true;
    this.#areDrawsPlanned = false;
  }

  /** For drawings that only serve the picture, such as its shadows. The frame's statistics leave them out. */
  uncounted<Result>(draw: () => Result): Result {
    const saved = this.resources.memory.storage('saved counters', Counters.size);
    const copy = (from: GPUBuffer, to: GPUBuffer): void => {
      this.beginLayer();
      for (const { offset, size } of [Counters.fields.totals, Counters.fields.tallies])
        this.recorder.encode((encoder) => encoder.copyBufferToBuffer(from, offset, to, offset, size));
    };
    copy(this.counters, saved);
    const result = draw();
    copy(saved, this.counters);
    return result;
  }

  /**
   * Takes the visible clusters in batches, which bounds both the queues and the length of a submission. It starts
   * from the first, or goes on with those that were added since the last sweep.
   */
  forEachBatch(sweep: Sweep, clusters: 'all' | 'new', drawBatch: () => void): void {
    for (let batch = 0; batch < this.resources.queues.batches.count; batch++) {
      if (batch > 0) this.recorder.submit();
      this.beginBatch(sweep, batch === 0 && clusters === 'all');
      drawBatch();
    }
  }

  /** After a sweep, this begins a batch without clusters, for work that comes from none. */
  beginBatch(sweep: Sweep = 'all', RESTARTS = false): void {
    this.#replan(
      call(beginBatch, {
        ...this.#planning,
        constants: { ...this.#constants, SWEEP: SWEEPS[sweep], RESTARTS },
      }),
    );
  }

  /** A batch fills the bins more than once. */
  beginBins(): void {
    this.#replan(call(beginBins, this.#planning));
  }

  /** Ends the frame, and resolves to its `Counters`. */
  finish(): Promise<ArrayBuffer> {
    this.#planQueues();
    this.resources.memory.device.queue.writeBuffer(this.counters, 0, this.resources.queues.emptyCounters());
    return this.recorder.readBuffer(this.counters);
  }

  get #planning(): {
    writes: Record<'nextPlan' | 'counters', GPUBuffer>;
    constants: Record<'THREADS_PER_CLUSTER', number>;
  } {
    return { writes: { nextPlan: this.#plan, counters: this.counters }, constants: this.#constants };
  }

  #callsOf(fn: ShaderFunction, given: object & { links?: Call[] }): Call[] {
    const { reads, writes, constants } = given as Omit<Call, 'fn'>;
    const own = {
      fn,
      reads: { ...reads, plan: this.#plan, counters: this.counters },
      writes,
      constants: { ...constants, ...this.#constants },
    };
    return [own, ...(given.links ?? [])];
  }

  #workOf(over: Queue | 'covered pixels' | number): Indirect | [number, number] {
    if (typeof over === 'number') {
      // Folded into rows, as `workFor` does.
      const workgroups = Math.ceil(over / WORKGROUP_SIZE);
      const rows = Math.max(1, Math.ceil(workgroups / MAX_WORKGROUPS_PER_ROW));
      return [Math.ceil(workgroups / rows), rows];
    }
    if (over === 'covered pixels') {
      this.#planDraws();
      return this.#planned(Plan.fields.coveredPixels.offset);
    }
    if (this.#unplanned.has(over)) this.#planQueues();
    return this.#planned(Plan.fields.work.offset + over.number * Work.size);
  }

  #planned(offset: number): Indirect {
    return { buffer: this.#plan, offset };
  }

  #planQueues(): void {
    if (this.#unplanned.size > 0) this.recorder.dispatch([call(planQueues, this.#planning)], [1, 1]);
    this.#unplanned.clear();
  }

  #planDraws(): void {
    if (!this.#areDrawsPlanned) this.#replan(call(planDraws, this.#planning));
    this.#areDrawsPlanned = true;
  }

  /** The queues' peaks are noted first, since the step may read or empty them. */
  #replan(step: Call): void {
    this.#planQueues();
    this.recorder.dispatch([step], [1, 1]);
  }
}
