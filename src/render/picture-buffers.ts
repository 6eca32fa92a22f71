import { Image, ofSize, type Size } from '../gpu/image.ts';
import { LayerBuffers } from './layer-buffers.ts';
import { Composite } from './passes/compose.ts';

/** What pictures are drawn into. Each part is made when it is first needed, and anew for another size. */
export class PictureBuffers {
  readonly #device: GPUDevice;
  readonly #format: GPUTextureFormat;
  readonly #layers: LayerBuffers[] = [];
  #screen: Image | undefined;
  #composite: Composite | undefined;

  constructor(device: GPUDevice, format: GPUTextureFormat) {
    this.#device = device;
    this.#format = format;
  }

  /** The last whole picture. The canvas gets a copy, since it keeps nothing from one frame to the next. */
  screenOf(size: Size): Image {
    this.#screen = ofSize(this.#screen, size, () => new Image(this.#device, 'screen', size, this.#format));
    return this.#screen;
  }

  compositeOf(size: Size): Composite {
    this.#composite = ofSize(this.#composite, size, () => new Composite(this.#device, size));
    return this.#composite;
  }

  layerBuffersOf(sizes: Size[]): LayerBuffers[] {
    for (const spare of this.#layers.splice(sizes.length)) spare.destroy();
    sizes.forEach((size, i) => {
      this.#layers[i] = ofSize(this.#layers[i], size, () => new LayerBuffers(this.#device, size));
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
    for (const owner of [this.#screen, this.#composite, ...this.#layers]) owner?.destroy();
  }
}
