import { badArgument, checkCallback, finite, oneOf, positive, trueOrFalse } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import { ATOMIC_64_FEATURE, requestDevice } from '../gpu/device.ts';
import { type Image, isSameSize, type Size } from '../gpu/image.ts';
import { checkOptions } from '../option-names.ts';
import type { Scene } from '../scene/scene.ts';
import type { Picture } from './composite.ts';
import { compileAhead, FrameDrawer, type WholeFrame } from './frame-drawer.ts';
import { FrameLoop, type ReadNeeds } from './frame-loop.ts';
import { checkedSize, checkSampleCount } from './limits.ts';
import { pictureSettings } from './options/picture-settings.ts';
import type { RenderOptions } from './options/view-options.ts';
import type { AtomicsPath, Passes } from './passes.ts';
import { type PickResult, pick } from './pick.ts';
import { readDepth, readIds, readPixels, readPositions } from './read.ts';
import { readNormals } from './read-normals.ts';
import type { RendererOptions } from './renderer-options.ts';
import type { FrameStats } from './stats.ts';

const OPTION_NAMES = [
  'canvas',
  'width',
  'height',
  'device',
  'atomics',
  'timePasses',
  'memoryBudgetBytes',
  'onError',
  'tuning',
] as const;

/** @internal */
export function chooseAtomics(device: GPUDevice, wanted: RendererOptions['atomics'] = 'auto'): AtomicsPath {
  const has64 = device.features.has(ATOMIC_64_FEATURE);
  oneOf(wanted, ['auto', '32-bit', '64-bit'], 'atomics');
  if (wanted === '64-bit' && !has64) {
    throw new ZminError(
      'device',
      `atomics is '64-bit', but the device lacks the feature ${ATOMIC_64_FEATURE}`,
    );
  }
  return wanted === '32-bit' || !has64 ? '32-bit' : '64-bit';
}

function webGpuContext(canvas: HTMLCanvasElement | OffscreenCanvas): GPUCanvasContext {
  if (typeof canvas.getContext !== 'function')
    throw badArgument('canvas must be a canvas or an OffscreenCanvas');
  const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
  if (!context) throw badArgument('canvas already has a context that is not WebGPU');
  return context;
}

function drawn(whole: WholeFrame | undefined): WholeFrame {
  if (!whole) throw badArgument('there is no frame to read: call render first');
  return whole;
}

/**
 * Draws scenes. Every method that reads gives the frame of the last `render` before it was called,
 * whatever is rendered or changed while it waits.
 *
 * @example
 * renderer.render(scene, { camera, style: 'hidden-line' });
 * const depth = await renderer.readDepth();
 * console.log(depth[y * renderer.width + x]);
 */
export class Renderer {
  readonly #device: GPUDevice;
  readonly #atomics: AtomicsPath;
  readonly #drawer: FrameDrawer;
  readonly #loop: FrameLoop;
  readonly #context: GPUCanvasContext | undefined;
  readonly #ownsDevice: boolean;
  /** The canvas, if there is one. */
  readonly #size: Size;
  #uploaded: { scene: Scene; revision: number; isStudio: boolean } | undefined;

  /** @internal */
  constructor(device: GPUDevice, options: RendererOptions) {
    const { canvas, width = canvas?.width, height = canvas?.height, onError = console.error } = options;
    const size = checkedSize(device, width, height);
    const atomics = chooseAtomics(device, options.atomics);
    this.#context = canvas && webGpuContext(canvas);
    this.#size = Object.assign(canvas ?? {}, size);
    this.#ownsDevice = !options.device;
    this.#device = device;
    this.#atomics = atomics;
    const format = (canvas && globalThis.navigator?.gpu?.getPreferredCanvasFormat()) ?? 'rgba8unorm';
    compileAhead(device, { atomics, format });
    const drawing = { ...options, atomics, format, onError, present: this.#present.bind(this) };
    this.#drawer = new FrameDrawer(device, drawing);
    this.#loop = new FrameLoop(this.#drawer, drawing);
    this.#context?.configure({
      device,
      format,
      usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST,
      alphaMode: 'premultiplied',
    });
  }

  /** The one that was given, or else the renderer's own. */
  get device(): GPUDevice {
    return this.#device;
  }

  /** The path in use. */
  get atomics(): AtomicsPath {
    return this.#atomics;
  }

  /** In pixels, of the next frame. */
  get width(): number {
    return this.#size.width;
  }

  /** In pixels, of the next frame. */
  get height(): number {
    return this.#size.height;
  }

  /**
   * Starts to draw the scene as it is now. Bad arguments throw here, and later failures reject `finished()`. If neither
   * the scene nor the options have changed, the last picture is shown again and nothing is drawn.
   */
  render(scene: Scene, options: RenderOptions): void {
    this.#drawer.checkAlive();
    const { width, height } = checkedSize(this.device, this.width, this.height);
    const settings = pictureSettings(scene, options, width, height);
    if (settings.samplesPerSide > 1) checkSampleCount(this.device, settings);
    // Some meshes have a twin in the studio look.
    const isStudio = !!settings.passes;
    const isSame = this.#uploaded?.scene === scene && this.#uploaded.isStudio === isStudio;
    const changes = scene.changesSince(isSame ? this.#uploaded?.revision : undefined);
    const isUnchanged = isSame && this.#uploaded?.revision === changes.revision;
    this.#uploaded = { scene, revision: changes.revision, isStudio };
    this.#loop.draw({ settings, changes }, isUnchanged);
  }

  /**
   * Resolves when the last frame is on the canvas, with the pages of baked models that are there by now. Unlike
   * `finished` it waits neither for the network nor for more passes, and so is what a drawing loop should wait for.
   *
   * @example
   * renderer.render(scene, { camera, lodError: 1 });
   * const { streaming } = await renderer.presented();
   * spinner.hidden = streaming?.isFinal ?? true;
   */
  presented(): Promise<FrameStats> {
    return this.#loop.afterLatest((whole) => structuredClone(drawn(whole).stats), { asPresented: true });
  }

  /** Resolves when the GPU has done all that was submitted, and the last frame is whole, with all its pages and passes. */
  finished(): Promise<void> {
    return this.#loop.afterLatest(() => {});
  }

  /** By rows from the top: the distance along the view axis, and `Infinity` where nothing is. */
  readDepth(): Promise<Float32Array<ArrayBuffer>> {
    return this.#read(readDepth, { centres: true });
  }

  /** Two numbers a pixel: the object's `id` and the triangle's number in its source; -1 where nothing is. A cap's triangle is -1. */
  readIds(): Promise<Int32Array<ArrayBuffer>> {
    return this.#read(readIds, { centres: true });
  }

  /** Three numbers a pixel: the unit normal of its triangle in the world, on the side that is seen. Zeros where nothing is. */
  readNormals(): Promise<Float32Array<ArrayBuffer>> {
    return this.#read(readNormals, { centres: true, stillness: true });
  }

  /** Three numbers a pixel: the point in the world that its centre shows. NaN where nothing is. */
  readPositions(): Promise<Float32Array<ArrayBuffer>> {
    return this.#read(readPositions, { centres: true });
  }

  /** sRGB red, green, blue and straight alpha, as `ImageData` takes them. */
  readPixels(): Promise<Uint8ClampedArray<ArrayBuffer>> {
    return this.#read(readPixels);
  }

  /** What the pixel that holds the point shows. Nothing if it is empty, or outside the picture. */
  pick(x: number, y: number): Promise<PickResult | undefined> {
    return this.pickIn('finished', x, y);
  }

  /** @internal */
  async pickIn(frame: 'finished' | 'presented', x: number, y: number): Promise<PickResult | undefined> {
    const [column, line] = [Math.floor(finite(x, 'x')), Math.floor(finite(y, 'y'))];
    const scene = this.#uploaded?.scene as Scene;
    return this.#read((passes, picture) => pick(passes, picture, scene, column, line), {
      centres: true,
      stillness: true,
      asPresented: frame === 'presented',
    });
  }

  /** What each stage of the frame culled and drew. A frame that only repeated the last one is drawn to count that. */
  stats(): Promise<FrameStats> {
    return this.#loop.afterLatest((whole) => structuredClone(drawn(whole).stats), { counts: true });
  }

  /** Sets the size of the frames to come, and of the canvas. */
  resize(width: number, height: number): void {
    const size = checkedSize(this.device, width, height);
    // Assigning even the same size clears a canvas.
    if (width !== this.width || height !== this.height) Object.assign(this.#size, size);
  }

  /** Frees everything on the GPU. Scenes and meshes stay usable with other renderers. */
  destroy(): void {
    this.#drawer.destroy(badArgument('the renderer has been destroyed'));
    this.#uploaded = undefined;
    this.#context?.unconfigure();
    if (this.#ownsDevice) this.device.destroy();
  }

  #read<Result>(
    read: (passes: Passes, picture: Picture) => Promise<Result>,
    needs?: ReadNeeds,
  ): Promise<Result> {
    return this.#loop.afterLatest(
      (whole) => this.#drawer.record((passes) => read(passes, drawn(whole).picture)),
      needs,
    );
  }

  /** A frame that overflowed was not shaded, so this then shows the last whole one again. */
  #present(encoder: GPUCommandEncoder, screen: Image): void {
    const texture = this.#context?.getCurrentTexture();
    if (!texture || !isSameSize(texture, screen)) return;
    encoder.copyTextureToTexture({ texture: screen.texture }, { texture }, [texture.width, texture.height]);
  }
}

/**
 * Makes a renderer that draws into a canvas, or into a picture of its own that can be read. It rejects with a
 * `ZminError` of the kind `device` where there is no WebGPU.
 *
 * @example
 * const renderer = await createRenderer({ canvas });
 * renderer.render(scene, { camera });
 * await renderer.finished();
 */
export async function createRenderer(options: RendererOptions): Promise<Renderer> {
  if (!options?.canvas && options?.width === undefined) {
    throw badArgument('createRenderer needs { canvas } or { width, height }');
  }
  checkOptions(options, OPTION_NAMES, 'createRenderer', ['tuning']);
  trueOrFalse(options.timePasses ?? false, 'timePasses');
  if (options.memoryBudgetBytes !== undefined) positive(options.memoryBudgetBytes, 'memoryBudgetBytes');
  checkCallback(options.onError, 'onError');
  const device = options.device ?? (await requestDevice());
  try {
    return new Renderer(device, options);
  } catch (error) {
    if (!options.device) device.destroy();
    throw error;
  }
}
