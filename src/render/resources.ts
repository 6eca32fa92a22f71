import { FeatureBuffers } from '../gpu/feature-buffers.ts';
import { Image, ofSize, type Size } from '../gpu/image.ts';
import { PassTimer } from '../gpu/pass-timer.ts';
import { Queues } from '../gpu/queues.ts';
import { Readback } from '../gpu/readback.ts';
import type { PictureSettings } from './options/picture-settings.ts';
import type { AtomicsPath } from './passes/shared/frame.ts';
import { PictureBuffers } from './picture-buffers.ts';
import type { RendererOptions } from './renderer-options.ts';
import { MeshStore } from './residency/mesh-store.ts';
import { ObjectStore } from './residency/object-store.ts';

/** All that a renderer keeps on the GPU. */
export class Resources {
  readonly device: GPUDevice;
  readonly format: GPUTextureFormat;
  readonly atomics: AtomicsPath;
  readonly meshes: MeshStore;
  readonly objects: ObjectStore;
  readonly queues: Queues;
  readonly features: FeatureBuffers;
  readonly readback: Readback;
  readonly timer: PassTimer | undefined;
  /** Bound where a shader names a texture that its variant does not read. */
  readonly noImage: Image;
  readonly #oneSample: PictureBuffers;
  readonly #fourSamples: PictureBuffers;
  #average: Image | undefined;

  /** @internal */
  constructor(device: GPUDevice, atomics: AtomicsPath, { canvas, timePasses, tuning = {} }: RendererOptions) {
    this.device = device;
    this.format = (canvas && globalThis.navigator?.gpu?.getPreferredCanvasFormat()) ?? 'rgba8unorm';
    this.atomics = atomics;
    this.meshes = new MeshStore(device, tuning.pageBytes);
    this.objects = new ObjectStore(device, this.meshes);
    this.queues = new Queues(device, tuning.queues);
    this.features = new FeatureBuffers(device);
    this.readback = new Readback(device);
    this.timer = timePasses && device.features.has('timestamp-query') ? new PassTimer(device) : undefined;
    this.noImage = new Image(device, 'no image', { width: 1, height: 1 }, 'rgba8unorm');
    this.#oneSample = new PictureBuffers(device, this.format);
    this.#fourSamples = new PictureBuffers(device, this.format);
  }

  buffersFor({ atCentres }: PictureSettings): PictureBuffers {
    return atCentres ? this.#fourSamples : this.#oneSample;
  }

  /** Where four samples a pixel are brought down to one. */
  averageOf(size: Size): Image {
    this.#average = ofSize(this.#average, size, () => new Image(this.device, 'average', size, this.format));
    return this.#average;
  }

  destroy(): void {
    const { meshes, objects, queues, features, readback, timer, noImage } = this;
    const pictures = [this.#oneSample, this.#fourSamples, this.#average, noImage];
    for (const owner of [meshes, objects, queues, features, readback, timer, ...pictures]) owner?.destroy();
  }
}
