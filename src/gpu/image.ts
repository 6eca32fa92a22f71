export interface Size {
  width: number;
  height: number;
}

export function isSameSize(a: Size | undefined, b: Size): boolean {
  return a?.width === b.width && a.height === b.height;
}

/** A colour texture that passes draw into and read. */
export class Image implements Size {
  readonly width: number;
  readonly height: number;
  readonly texture: GPUTexture;
  readonly view: GPUTextureView;

  constructor(device: GPUDevice, label: string, { width, height }: Size, format: GPUTextureFormat) {
    const usage =
      GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    this.width = width;
    this.height = height;
    this.texture = device.createTexture({ label, size: [width, height], format, usage });
    this.view = this.texture.createView();
  }

  destroy(): void {
    this.texture.destroy();
  }
}

type Attached = Pick<Image, 'texture' | 'view'>;

/** What a draw goes into, where that is not one image. */
export interface Attachments {
  colors: Attached[];
  depth?: Attached & { compare: GPUCompareFunction };
}
