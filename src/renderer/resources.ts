import { MeshStore } from '../gpu/mesh-store.ts';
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
import type { ClipSpace } from '../viewing/clip-space.ts';
import type { SampleGrid } from '../viewing/sample-grid.ts';
import type { RendererOptions, Tuning } from './options.ts';

/** With fewer clusters than one for this many pixels, drawing them all costs less than the depth pyramid. */
const PIXELS_PER_CLUSTER_FOR_OCCLUSION = 1024;

/** All that a renderer keeps on the GPU. */
export class Resources {
  readonly device: GPUDevice;
  readonly format: GPUTextureFormat;
  readonly atomics: AtomicsPath;
  readonly meshes: MeshStore;
  readonly objects: ObjectStore;
  readonly queues: Queues;
  readonly readback: Readback;
  readonly timer: PassTimer | undefined;
  readonly #uniforms: Uniforms;
  readonly #cullingUniforms: Uniforms;
  readonly #tuning: Tuning;
  #targets: Targets | undefined;
  /** Of the frame that last built the depth pyramid. */
  #pyramidClipSpace: ClipSpace | undefined;

  constructor(device: GPUDevice, atomics: AtomicsPath, { canvas, timePasses, tuning = {} }: RendererOptions) {
    this.device = device;
    this.format = (canvas && globalThis.navigator?.gpu?.getPreferredCanvasFormat()) ?? 'rgba8unorm';
    this.atomics = atomics;
    this.meshes = new MeshStore(device, tuning.pageBytes);
    this.objects = new ObjectStore(device, this.meshes);
    this.queues = new Queues(device, tuning.queues);
    this.readback = new Readback(device);
    this.timer = timePasses && device.features.has('timestamp-query') ? new PassTimer(device) : undefined;
    this.#uniforms = new Uniforms(device);
    this.#cullingUniforms = new Uniforms(device);
    this.#tuning = tuning;
  }

  /** Sizes the buffers and uploads the settings, for the objects that are in the store. */
  prepareFrame(settings: FrameSettings, size: Size): Frame {
    const { objects, queues, meshes } = this;
    const { totals, slotCount } = objects;
    const pixels = size.width * size.height;
    const testsOcclusion =
      settings.cullingTests.occlusion ?? totals.clusters * PIXELS_PER_CLUSTER_FOR_OCCLUSION > pixels;
    const targets = this.#targetsOf(size);
    if (settings.usesInk) targets.ink.reserve(pixels);
    if (testsOcclusion) targets.pyramid.allocate();
    if (settings.lodError > 0) meshes.storeLevels();
    const listsIds = this.atomics === '32-bit';
    const parts = queues.prepare({ objectSlots: slotCount, clusters: totals.clusters, pixels, listsIds });
    const grid = this.#sampleGrid(size);
    const recorder = new Recorder(this.device, this.timer);

    const frameFor = (settings: FrameSettings, uniforms: Uniforms): Frame => {
      uniforms.upload(settings, grid, slotCount, this.#pyramidClipSpace);
      const bindings: Bindings = {
        ...uniforms.bindings,
        ...objects.bindings,
        ...meshes.bindings,
        ...queues.bindings,
        ...targets.pyramid.bindings,
        visibility: targets.visibility,
        ink: targets.ink.buffer,
      };
      return {
        settings,
        grid,
        recorder,
        queues,
        targets,
        totals: { ...totals },
        objectSlots: slotCount,
        parts,
        atomics: this.atomics,
        testsOcclusion,
        bindings,
        pageBindings: meshes.pages.map((page) => ({ ...bindings, page })),
        sampleTest: this.#tuning.sampleTest,
      };
    };

    const frame = frameFor(settings, this.#uniforms);
    const { cullingClipSpace: clipSpace } = settings;
    if (clipSpace) frame.cullingFrame = frameFor({ ...settings, clipSpace }, this.#cullingUniforms);
    if (testsOcclusion) this.#pyramidClipSpace = clipSpace ?? settings.clipSpace;
    return frame;
  }

  destroy(): void {
    const { meshes, objects, queues, readback, timer } = this;
    for (const owner of [
      meshes,
      objects,
      queues,
      readback,
      timer,
      this.#uniforms,
      this.#cullingUniforms,
      this.#targets,
    ]) {
      owner?.destroy();
    }
  }

  #targetsOf(size: Size): Targets {
    if (this.#targets?.width !== size.width || this.#targets.height !== size.height) {
      this.#targets?.destroy();
      this.#pyramidClipSpace = undefined;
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
