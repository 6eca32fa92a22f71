import identity from '../../shaders/common/identity.wgsl';
import identify from '../../shaders/identify.wgsl';
import { createUniformBuffer, GrowingBuffer } from '../gpu/buffers.ts';
import { Image, type Size } from '../gpu/image.ts';
import type { Bindings } from '../gpu/pipelines.ts';
import { Targets } from '../gpu/targets.ts';
import type { ClipSpace } from '../viewing/clip-space.ts';
import type { Frame } from './passes/shared/frame.ts';
import { Uniforms } from './passes/shared/uniforms.ts';
import { SectionStore } from './residency/section-store.ts';

/** A layer as it was last drawn for a composite. */
export interface KeptLayer {
  /** Equal for two drawings that are sure to give the same result. */
  signature: string;
  frame: Frame;
  /** Whether its picture lost no work; known only later. */
  isWhole: Promise<boolean>;
}

/** What one layer of one view has to itself, and keeps from one picture to the next. */
export class LayerBuffers implements Size {
  readonly width: number;
  readonly height: number;
  readonly targets: Targets;
  readonly identities: GrowingBuffer;
  readonly sections: SectionStore;
  readonly uniforms: Uniforms;
  readonly cullingUniforms: Uniforms;
  /** Of the frame that last built the depth pyramid. */
  pyramidClipSpace: ClipSpace | undefined;
  kept: KeptLayer | undefined;
  readonly #device: GPUDevice;
  readonly #range: GPUBuffer;
  #image: Image | undefined;

  constructor(device: GPUDevice, size: Size) {
    this.width = size.width;
    this.height = size.height;
    this.#device = device;
    this.targets = new Targets(device, size);
    this.identities = new GrowingBuffer(device, 'pixels of ids', identity.structs.Identity.size);
    this.sections = new SectionStore(device);
    this.uniforms = new Uniforms(device);
    this.cullingUniforms = new Uniforms(device);
    this.#range = createUniformBuffer(device, 'pixel range', identify.structs.PixelRange.size);
  }

  /** A picture of one layer goes straight to the screen, and never asks for this. */
  get image(): Image {
    this.#image ??= new Image(this.#device, 'layer', this, 'rgba8unorm');
    return this.#image;
  }

  get bindings(): Bindings {
    const { visibility, ink, capCoverage, triangleColors, pyramid } = this.targets;
    return {
      ...this.uniforms.bindings,
      ...pyramid.bindings,
      ...this.sections.bindings,
      visibility,
      capCoverage: capCoverage.buffer,
      triangleColors: triangleColors.buffer,
      ink: ink.buffer,
      identities: this.identities.buffer,
      range: this.#range,
    };
  }

  destroy(): void {
    const { targets, identities, sections, uniforms, cullingUniforms } = this;
    for (const owner of [targets, identities, sections, uniforms, cullingUniforms, this.#range, this.#image])
      owner?.destroy();
  }
}
