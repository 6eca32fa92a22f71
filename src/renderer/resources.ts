import { GeometryStore } from '../gpu/geometry-store.ts';
import { ObjectStore } from '../gpu/object-store.ts';
import { PassTimer } from '../gpu/pass-timer.ts';
import type { Bindings } from '../gpu/pipelines.ts';
import { Queues } from '../gpu/queues.ts';
import { Readback } from '../gpu/readback.ts';
import { Recorder } from '../gpu/recorder.ts';
import { type Size, Targets } from '../gpu/targets.ts';
import type { AtomicsPath, Frame } from '../passes/frame.ts';
import { Uniforms } from '../passes/uniforms.ts';
import type { FrameSettings } from '../scene/frame-settings.ts';
import type { SampleGrid } from '../viewing/sample-grid.ts';
import type { RendererOptions, Tuning } from './options.ts';

/** All that a renderer keeps on the GPU. */
export class Resources {
  readonly device: GPUDevice;
  readonly format: GPUTextureFormat;
  readonly atomics: AtomicsPath;
  readonly geometry: GeometryStore;
  readonly objects: ObjectStore;
  readonly queues: Queues;
  readonly readback: Readback;
  readonly timer: PassTimer | undefined;
  readonly #uniforms: Uniforms;
  readonly #tuning: Tuning;
  #targets: Targets | undefined;

  constructor(device: GPUDevice, atomics: AtomicsPath, { canvas, timePasses, tuning = {} }: RendererOptions) {
    this.device = device;
    this.format = (canvas && globalThis.navigator?.gpu?.getPreferredCanvasFormat()) ?? 'rgba8unorm';
    this.atomics = atomics;
    this.geometry = new GeometryStore(device, tuning.pageBytes);
    this.objects = new ObjectStore(device, this.geometry);
    this.queues = new Queues(device, tuning.queues);
    this.readback = new Readback(device);
    this.timer = timePasses && device.features.has('timestamp-query') ? new PassTimer(device) : undefined;
    this.#uniforms = new Uniforms(device);
    this.#tuning = tuning;
  }

  /** Sizes the buffers and uploads the settings, for the objects that are in the store. */
  prepareFrame(settings: FrameSettings, size: Size): Frame {
    const { objects, queues, geometry } = this;
    const pixels = size.width * size.height;
    const targets = this.#targetsOf(size);
    if (settings.style !== 'shaded') targets.ink.reserve(pixels);
    const parts = queues.prepare(objects.totals.clusters, pixels);
    const grid = this.#sampleGrid(size);
    this.#uniforms.upload(settings, grid, objects.slotCount);

    const bindings: Bindings = {
      ...this.#uniforms.bindings,
      ...objects.bindings,
      ...queues.bindings,
      clusters: geometry.clusters,
      visibility: targets.visibility,
      ink: targets.ink.buffer,
    };
    return {
      settings,
      grid,
      recorder: new Recorder(this.device, this.timer),
      queues,
      targets,
      totals: { ...objects.totals },
      objectSlots: objects.slotCount,
      parts,
      atomics: this.atomics,
      bindings,
      pageBindings: geometry.pages.map((page) => ({ ...bindings, page })),
      sampleTest: this.#tuning.sampleTest,
    };
  }

  destroy(): void {
    const { geometry, objects, queues, readback, timer } = this;
    for (const owner of [geometry, objects, queues, readback, timer, this.#uniforms, this.#targets]) {
      owner?.destroy();
    }
  }

  #targetsOf(size: Size): Targets {
    if (this.#targets?.width !== size.width || this.#targets.height !== size.height) {
      this.#targets?.destroy();
      this.#targets = new Targets(this.device, size, this.format);
    }
    return this.#targets;
  }

  #sampleGrid({ width, height }: Size): SampleGrid {
    const { samplePosition = [0.5, 0.5], rectangle } = this.#tuning;
    const { x = 0, y = 0, pictureWidth = width, pictureHeight = height } = rectangle ?? {};
    const firstSample = [x + samplePosition[0], y + samplePosition[1]] as const;
    return { width, height, pictureWidth, pictureHeight, firstSample };
  }
}
