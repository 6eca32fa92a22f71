import layerShader from '../../../shaders/common/layer.wgsl';
import shader from '../../../shaders/compose.wgsl';
import { checkBindable, createStorageBuffer, createUniformBuffer } from '../../gpu/buffers.ts';
import { Image, type Size } from '../../gpu/image.ts';
import type { Bindings, Program } from '../../gpu/pipelines.ts';
import { type Draw, type Indirect, OVER, type Recorder } from '../../gpu/recorder.ts';
import { StructArray, type StructValues } from '../../gpu/struct.ts';
import { premultiplied, type Rgba } from '../../scene/color.ts';
import type { Vector4 } from '../../viewing/matrix.ts';
import { ndcFromPixel } from '../../viewing/sample-grid.ts';
import type { LayerSettings, ViewSettings } from '../options/picture-settings.ts';
import { COMPARE_FUNCTIONS } from '../options/view-options.ts';

const { Layer, CompositePixel } = layerShader.structs;
const { NOTHING } = layerShader.constants;

/** A layer of a view, with its place in the picture. */
export interface PlacedLayer extends LayerSettings {
  view: ViewSettings;
  viewNumber: number;
  /** The `layer` of its objects. */
  objectLayer: number;
  /** Counts through the layers of all views. */
  number: number;
}

/** The composite's depth is that of the first view's clip space, which a layer with that camera keeps bit for bit. */
function depthValues({ settings, depth, view }: PlacedLayer, reference: Vector4): StructValues {
  const [, , gain, shift] = reference;
  const [x, y, d, w] = settings.clipSpace.windowDepth.map((value) => depth.scale * value);
  const [left, top] = ndcFromPixel(view.grid, 0, 0);
  const [right, below] = ndcFromPixel(view.grid, 1, 1);
  const constant = w - shift + depth.offset + x * left + y * top;
  return {
    depthMap: [x * (right - left), y * (below - top), d, constant].map((value) => value / gain),
    clearsDepth: Number(depth.clearDepth !== undefined),
    clearDepth: ((depth.clearDepth ?? 1) - shift) / gain,
  };
}

function writeMask([red, green, blue]: readonly boolean[]): GPUColorWriteFlags {
  const { RED, GREEN, BLUE, ALPHA } = GPUColorWrite;
  return (red ? RED : 0) | (green ? GREEN : 0) | (blue ? BLUE : 0) | ALPHA;
}

/** Merges the layers of views into one picture. Each step is submitted, as the next rewrites its uniform. */
export class Composite implements Size {
  readonly width: number;
  readonly height: number;
  readonly bindings: Record<'composite' | 'layer', GPUBuffer>;
  readonly #queue: GPUQueue;
  readonly #image: Image;

  constructor(device: GPUDevice, size: Size) {
    const bytes = size.width * size.height * CompositePixel.size;
    checkBindable(device, `views or layers at ${size.width}x${size.height}`, bytes);
    this.width = size.width;
    this.height = size.height;
    this.#queue = device.queue;
    this.#image = new Image(device, 'composite', size, 'rgba8unorm');
    this.bindings = {
      composite: createStorageBuffer(device, 'composite', bytes),
      layer: createUniformBuffer(device, 'layer', Layer.size),
    };
  }

  /** `bindings` here and below may be those of any layer; only `mergeLayer` reads them. */
  clear(recorder: Recorder, bindings: Bindings, background: Rgba): void {
    this.#upload({ ...this.#whole, view: NOTHING, clearsDepth: 1, paper: premultiplied(background) });
    this.#draw(recorder, this.#image, { entryPoint: 'startView' }, bindings);
  }

  startView(recorder: Recorder, bindings: Bindings, layer: PlacedLayer): void {
    const { view } = layer;
    this.#upload({
      ...this.#placeOf(layer),
      within: view.withinId ?? NOTHING,
      clearsDepth: Number(!view.isOverlay),
      paper: premultiplied(view.background),
    });
    this.#draw(recorder, this.#image, { entryPoint: 'startView' }, bindings, {
      writeMask: view.isOverlay ? 0 : writeMask(view.colorMask),
    });
  }

  /** Before the layer is drawn, since its samples may be tested against the composite. */
  beginLayer(layer: PlacedLayer, referenceDepth: Vector4): void {
    const { depth, settings, view } = layer;
    this.#upload({
      ...this.#placeOf(layer),
      ...depthValues(layer, referenceDepth),
      number: layer.number,
      // The list is in the order that makes an index the set of outcomes that pass.
      compare: COMPARE_FUNCTIONS.indexOf(depth.compare),
      writesDepth: Number(depth.writesDepth),
      writesColor: Number(depth.writesColor),
      paper:
        settings.shadesSurfaces || settings.style === 'wire' ? [0, 0, 0, 0] : premultiplied(view.background),
    });
  }

  mergeLayer(
    recorder: Recorder,
    bindings: Bindings,
    { depth, view }: PlacedLayer,
    wasJustDrawn: boolean,
  ): void {
    const output = {
      blend: OVER,
      writeMask: depth.writesColor ? writeMask(view.colorMask) : 0,
    };
    const KEEPS_TO_COVERED = wasJustDrawn && depth.clearDepth === undefined;
    this.#draw(
      recorder,
      this.#image,
      { entryPoint: 'mergeLayer', constants: { KEEPS_TO_COVERED } },
      bindings,
      output,
    );
  }

  /** `vertices` are none if a queue overflowed, and the screen then keeps its last whole picture. */
  show(recorder: Recorder, bindings: Bindings, screen: Image, vertices?: Indirect): void {
    this.#upload(this.#whole);
    this.#draw(
      recorder,
      screen,
      { entryPoint: 'show' },
      { ...bindings, image: this.#image.view },
      undefined,
      vertices,
    );
  }

  destroy(): void {
    for (const owner of [this.#image, ...Object.values(this.bindings)]) owner.destroy();
  }

  get #whole(): StructValues {
    return { size: [this.width, this.height], within: NOTHING };
  }

  #placeOf({ view, viewNumber }: PlacedLayer): StructValues {
    return { corner: view.corner, size: [view.grid.width, view.grid.height], view: viewNumber };
  }

  #upload(values: StructValues): void {
    const { bytes } = new StructArray(Layer).set({ canvasSize: [this.width, this.height] }).set(values);
    this.#queue.writeBuffer(this.bindings.layer, 0, bytes);
  }

  #draw(
    recorder: Recorder,
    target: Image,
    step: Omit<Program, 'shaders'>,
    bindings: Bindings,
    output?: Draw['output'],
    vertices?: Indirect,
  ): void {
    const draw = {
      program: { shaders: [shader], ...step },
      bindings: { ...bindings, ...this.bindings },
      output,
    };
    recorder.drawRectangles(target, [draw], vertices);
    recorder.submit();
  }
}
