import queues from '../../shaders/common/queues.wgsl';
import plan from '../../shaders/plan.wgsl';
import type { Image } from './image.ts';
import type { PassTimer } from './pass-timer.ts';
import { type Bindings, Pipelines, type Program } from './pipelines.ts';

/** Arguments that the GPU has written for itself. */
export interface Indirect {
  buffer: GPUBuffer;
  offset: number;
}

const blendBy = (factors: GPUBlendComponent): GPUBlendState => ({ color: factors, alpha: factors });

/** For premultiplied colours. */
export const OVER = blendBy({ srcFactor: 'one', dstFactor: 'one-minus-src-alpha' });
export const UNDER = blendBy({ srcFactor: 'one-minus-dst-alpha', dstFactor: 'one' });

export interface Draw {
  program: Program;
  bindings: Bindings;
  /** Default: the result replaces what is there. */
  output?: Omit<GPUColorTargetState, 'format'>;
  /** Default: those of the pass. */
  vertices?: Indirect;
}

/** Records a frame's commands. Dispatches share one compute pass, unless each is to be timed. */
export class Recorder {
  readonly #device: GPUDevice;
  readonly #pipelines: Pipelines;
  readonly #timer: PassTimer | undefined;
  #encoder: GPUCommandEncoder | undefined;
  #computePass: GPUComputePassEncoder | undefined;

  constructor(device: GPUDevice, timer?: PassTimer) {
    this.#device = device;
    this.#pipelines = Pipelines.of(device);
    this.#timer = timer;
  }

  /** For commands outside a pass. */
  get encoder(): GPUCommandEncoder {
    this.#computePass?.end();
    this.#computePass = undefined;
    this.#encoder ??= this.#device.createCommandEncoder();
    return this.#encoder;
  }

  /** Runs at least as many threads as given, or as the GPU has planned. */
  dispatch(program: Program, bindings: Bindings, threads: number | Indirect): void {
    if (!this.#computePass || this.#timer) {
      const timestampWrites = this.#timer?.timestampWrites(program.shaders[0].name);
      this.#computePass = this.encoder.beginComputePass({ timestampWrites });
    }
    const pass = this.#computePass;
    pass.setPipeline(this.#pipelines.compute(program));
    pass.setBindGroup(0, this.#pipelines.bindGroup(program, bindings));
    if (typeof threads === 'number') {
      const workgroups = Math.ceil(threads / queues.constants.WORKGROUP_SIZE);
      const rows = Math.max(1, Math.ceil(workgroups / plan.constants.MAX_WORKGROUPS_PER_ROW));
      pass.dispatchWorkgroups(Math.ceil(workgroups / rows), rows);
    } else {
      pass.dispatchWorkgroupsIndirect(threads.buffer, threads.offset);
    }
  }

  /** One render pass, which keeps what the draws do not cover. */
  drawRectangles({ view, texture }: Image, draws: Draw[], passVertices?: Indirect): void {
    const pass = this.encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: 'load', storeOp: 'store' }],
      timestampWrites: this.#timer?.timestampWrites(draws[0].program.shaders[0].name),
    });
    for (const { program, bindings, output, vertices = passVertices } of draws) {
      pass.setPipeline(this.#pipelines.rectangle(program, { ...output, format: texture.format }));
      pass.setBindGroup(0, this.#pipelines.bindGroup(program, bindings));
      if (vertices) pass.drawIndirect(vertices.buffer, vertices.offset);
      else pass.draw(4);
    }
    pass.end();
  }

  /** Recording may go on afterwards. */
  submit(): void {
    this.#device.queue.submit([this.encoder.finish()]);
    this.#encoder = undefined;
  }
}
