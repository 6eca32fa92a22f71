import type { Arena } from './arena.ts';
import { createStorageBuffer } from './buffers.ts';
import type { Attachments, Image } from './image.ts';
import type { PassTimer } from './pass-timer.ts';
import { Program, type Resource, type TargetState } from './pipelines.ts';
import { Readback } from './readback.ts';
import type { Binding, Call } from './shader.ts';

/** Arguments that the GPU has written for itself. */
export interface Indirect {
  buffer: GPUBuffer;
  offset: number;
}

/** How a draw's result meets the target. Default: it replaces what is there. */
export type Output = Omit<GPUColorTargetState, 'format'>;

const blendBy = (factors: GPUBlendComponent): GPUBlendState => ({ color: factors, alpha: factors });

/** For premultiplied colours. */
export const OVER = blendBy({ srcFactor: 'one', dstFactor: 'one-minus-src-alpha' });
export const UNDER = blendBy({ srcFactor: 'one-minus-dst-alpha', dstFactor: 'one' });

/** More than any struct that a shader may leave unread. */
const STAND_IN_BYTES = 1024;

/** Small enough to stay in a cache while it is copied over and over. */
const ONES_BYTES = 1 << 19;

type Pass = GPUComputePassEncoder | GPURenderPassEncoder;
export type Target = Image | Attachments;

function attachmentsOf(target: Target): Attachments {
  return 'colors' in target ? target : { colors: [target] };
}

function stateOf({ colors, depth }: Attachments, output: Output | undefined): TargetState {
  return {
    colors: colors.map(({ texture }) => ({ ...output, format: texture.format })),
    depthStencil: depth && {
      format: depth.texture.format,
      depthWriteEnabled: true,
      depthCompare: depth.compare,
    },
    multisample: { count: (depth ?? colors[0]).texture.sampleCount },
  };
}

/**
 * Lists commands, to be played once their pipelines are compiled. Dispatches share one compute pass, and draws
 * into one image a render pass, unless each is to be timed.
 */
export class Recorder {
  readonly #memory: Arena;
  readonly #timer: PassTimer | undefined;
  readonly #isUrgent: boolean;
  readonly #steps: (() => void)[] = [];
  readonly #compilations: Promise<void>[] = [];
  #encoder: GPUCommandEncoder | undefined;
  #open: { pass: Pass; target: Target | undefined } | undefined;

  /** With `isUrgent` it can be played at once. */
  constructor(memory: Arena, timer?: PassTimer, isUrgent = false) {
    this.#isUrgent = isUrgent;
    this.#memory = memory;
    this.#timer = timer;
  }

  /** The first call is the entry point, and the others are linked with it. */
  dispatch(calls: Call[], workgroups: [number, number] | Indirect): void {
    this.#run<GPUComputePassEncoder>(calls, (pass) =>
      'buffer' in workgroups
        ? pass.dispatchWorkgroupsIndirect(workgroups.buffer, workgroups.offset)
        : pass.dispatchWorkgroups(...workgroups),
    );
  }

  /** The image keeps what the draw does not cover. */
  draw(calls: Call[], { buffer, offset }: Indirect, target: Target, output?: Output): void {
    this.#run<GPURenderPassEncoder>(calls, (pass) => pass.drawIndirect(buffer, offset), target, output);
  }

  /** For commands outside a pass. */
  encode(command: (encoder: GPUCommandEncoder) => void): void {
    this.#steps.push(() => command(this.#endPass()));
  }

  /** Resolves, after `play`, to what `copy` puts into the staging buffer. */
  read(size: number, copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void): Promise<ArrayBuffer> {
    const readback = this.#memory.own('readback', '', () => new Readback(this.#memory.device));
    return new Promise((resolve) => {
      this.#steps.push(() =>
        resolve(
          readback.read(size, (staging) => {
            copy(this.#endPass(), staging);
            this.#flush();
          }),
        ),
      );
    });
  }

  clear(buffer: GPUBuffer): void {
    this.encode((encoder) => encoder.clearBuffer(buffer));
  }

  /** `clearBuffer` writes only zeros, and a copy is faster than a shader that stores ones. */
  fillWithOnes(buffer: GPUBuffer): void {
    const { device } = this.#memory;
    const ones = this.#memory.own('ones', '', () => {
      const created = createStorageBuffer(device, 'ones', ONES_BYTES);
      device.queue.writeBuffer(created, 0, new Uint8Array(ONES_BYTES).fill(0xff));
      return created;
    });
    this.encode((encoder) => {
      for (let offset = 0; offset < buffer.size; offset += ONES_BYTES) {
        encoder.copyBufferToBuffer(ones, 0, buffer, offset, Math.min(ONES_BYTES, buffer.size - offset));
      }
    });
  }

  readBuffer(source: GPUBuffer, offset = 0, size = source.size - offset): Promise<ArrayBuffer> {
    return this.read(size, (encoder, staging) =>
      encoder.copyBufferToBuffer(source, offset, staging, 0, size),
    );
  }

  submit(): void {
    this.#steps.push(() => this.#flush());
  }

  /** What `play` must wait for, if anything. */
  get compiling(): Promise<unknown> | undefined {
    return this.#compilations.length > 0 ? Promise.all(this.#compilations) : undefined;
  }

  play(): void {
    for (const step of this.#steps) step();
    this.#flush();
  }

  #run<Kind extends Pass>(
    calls: Call[],
    start: (pass: Kind) => void,
    target?: Target,
    output?: Output,
  ): void {
    const program = Program.of(
      this.#memory.device,
      calls.map(({ fn }) => fn),
    );
    // Where functions share a binding, the entry point's holds.
    const inOrder = calls.toReversed();
    const given: Record<string, Binding> = Object.assign(
      {},
      ...inOrder.flatMap(({ reads, writes }) => [reads, writes]),
    );
    const compilation = program.compile(
      Object.assign({}, ...inOrder.map(({ constants }) => constants)),
      target && stateOf(attachmentsOf(target), output),
      this.#isUrgent,
    );
    if (!compilation.pipeline) this.#compilations.push(compilation.done);

    const lists = program.bindings.map((info) => this.#resourcesOf(given[info.name], info));
    const groups = Array.from({ length: Math.max(...lists.map(({ length }) => length)) }, (_, run) =>
      program.bindGroup(lists.map((list) => list[run] ?? list[0])),
    );
    const stamps = this.#timer?.timestampWrites(program.label);
    // Draws of one pass may not depend on each other's stores.
    const standsAlone =
      this.#timer || (target && calls.some(({ writes = {} }) => Object.values(writes).some(Boolean)));

    this.#steps.push(() => {
      if (standsAlone || !this.#open || this.#open.target !== target) this.#beginPass(target, stamps);
      const pass = this.#open?.pass as Kind;
      (pass as GPUComputePassEncoder).setPipeline(compilation.pipeline as GPUComputePipeline);
      for (const group of groups) {
        pass.setBindGroup(0, group);
        start(pass);
      }
      if (standsAlone) this.#endPass();
    });
  }

  #resourcesOf(
    given: Binding,
    { binding, buffer, texture }: Program['bindings'][number],
  ): readonly Resource[] {
    if (given) return [('buffer' in given ? given.buffer : given) as Resource].flat();
    if (texture) return [this.#memory.image('stand-in', { width: 1, height: 1 }, 'rgba8unorm').view];
    // One for each number and use, since a pass may not write to a buffer that it has twice.
    const label = `stand-in ${binding} for ${buffer?.type}`;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.UNIFORM;
    return [
      this.#memory.own(label, '', () =>
        this.#memory.device.createBuffer({ label, size: STAND_IN_BYTES, usage }),
      ),
    ];
  }

  #beginPass(target: Target | undefined, timestampWrites: GPUComputePassTimestampWrites | undefined): void {
    const encoder = this.#endPass();
    const { colors, depth } = target ? attachmentsOf(target) : ({} as Partial<Attachments>);
    const stencil =
      depth?.texture.format.includes('stencil') &&
      ({ stencilLoadOp: 'load', stencilStoreOp: 'store' } as const);
    const pass = colors
      ? encoder.beginRenderPass({
          colorAttachments: colors.map(({ view }) => ({ view, loadOp: 'load', storeOp: 'store' })),
          depthStencilAttachment: depth && {
            view: depth.view,
            depthLoadOp: 'load',
            depthStoreOp: 'store',
            ...stencil,
          },
          timestampWrites,
        })
      : encoder.beginComputePass({ timestampWrites });
    this.#open = { pass, target };
  }

  #endPass(): GPUCommandEncoder {
    this.#open?.pass.end();
    this.#open = undefined;
    this.#encoder ??= this.#memory.device.createCommandEncoder();
    return this.#encoder;
  }

  #flush(): void {
    if (this.#encoder) this.#memory.device.queue.submit([this.#endPass().finish()]);
    this.#encoder = undefined;
  }
}
