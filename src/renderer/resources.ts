import { Image, isSameSize, type Size } from '../gpu/image.ts';
import { MeshStore } from '../gpu/mesh-store.ts';
import { ObjectStore } from '../gpu/object-store.ts';
import { PassTimer } from '../gpu/pass-timer.ts';
import { Queues } from '../gpu/queues.ts';
import { Readback } from '../gpu/readback.ts';
import { Composite } from '../passes/compose.ts';
import type { AtomicsPath } from '../passes/frame.ts';
import { LayerBuffers } from './layer-buffers.ts';
import type { RendererOptions } from './options.ts';

function ofSize<Sized extends Size & { destroy(): void }>(
  old: Sized | undefined,
  size: Size,
  create: () => Sized,
): Sized {
  if (old && isSameSize(old, size)) return old;
  const created = create();
  old?.destroy();
  return created;
}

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
  readonly #layers: LayerBuffers[] = [];
  #screen: Image | undefined;
  #composite: Composite | undefined;

  constructor(device: GPUDevice, atomics: AtomicsPath, { canvas, timePasses, tuning = {} }: RendererOptions) {
    this.device = device;
    this.format = (canvas && globalThis.navigator?.gpu?.getPreferredCanvasFormat()) ?? 'rgba8unorm';
    this.atomics = atomics;
    this.meshes = new MeshStore(device, tuning.pageBytes);
    this.objects = new ObjectStore(device, this.meshes);
    this.queues = new Queues(device, tuning.queues);
    this.readback = new Readback(device);
    this.timer = timePasses && device.features.has('timestamp-query') ? new PassTimer(device) : undefined;
  }

  /** The last whole picture. The canvas gets a copy, since it keeps nothing from one frame to the next. */
  screenOf(size: Size): Image {
    this.#screen = ofSize(this.#screen, size, () => new Image(this.device, 'screen', size, this.format));
    return this.#screen;
  }

  compositeOf(size: Size): Composite {
    this.#composite = ofSize(this.#composite, size, () => new Composite(this.device, size));
    return this.#composite;
  }

  layerBuffersOf(sizes: Size[]): LayerBuffers[] {
    for (const spare of this.#layers.splice(sizes.length)) spare.destroy();
    sizes.forEach((size, i) => {
      this.#layers[i] = ofSize(this.#layers[i], size, () => new LayerBuffers(this.device, size));
    });
    return [...this.#layers];
  }

  /** Stops keeping the layers of a picture that lost work. */
  forgetLayers(isWhole: Promise<boolean>): void {
    for (const buffers of this.#layers) {
      if (buffers.kept?.isWhole === isWhole) buffers.kept = undefined;
    }
  }

  destroy(): void {
    const { meshes, objects, queues, readback, timer } = this;
    for (const owner of [
      meshes,
      objects,
      queues,
      readback,
      timer,
      this.#screen,
      this.#composite,
      ...this.#layers,
    ]) {
      owner?.destroy();
    }
  }
}
