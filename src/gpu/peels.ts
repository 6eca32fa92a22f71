import peel from '../../shaders/common/peel.wgsl';
import { checkBindable, createStorageBuffer } from './buffers.ts';
import { Image, type Size } from './image.ts';

/** What a frame with see-through surfaces needs besides. */
export class Peels {
  /** A copy of the visibility buffer from before they were drawn. */
  readonly opaque: GPUBuffer;
  /** The visibility buffer of the peel being drawn, and its colours. */
  readonly visibility: GPUBuffer;
  readonly image: Image;
  readonly peeled: GPUBuffer;
  /** The peels so far, one under the other. */
  readonly veil: Image;

  constructor(device: GPUDevice, size: Size, visibilityBytes: number) {
    const bytes = size.width * size.height * peel.structs.PeeledPixel.size;
    checkBindable(device, `transparency at ${size.width}x${size.height} samples`, bytes);
    this.opaque = createStorageBuffer(device, 'opaque visibility', visibilityBytes);
    this.visibility = createStorageBuffer(device, 'visibility of a peel', visibilityBytes);
    this.image = new Image(device, 'peel', size, 'rgba8unorm');
    this.peeled = createStorageBuffer(device, 'peeled pixels', bytes);
    this.veil = new Image(device, 'veil', size, 'rgba16float');
  }

  destroy(): void {
    for (const owner of [this.opaque, this.visibility, this.image, this.peeled, this.veil]) owner.destroy();
  }
}
