import type { AtomicsPath } from './passes.ts';
import type { QueueTuning } from './queues.ts';

/** Makes small scenes meet the limits that large ones do, for tests. @internal */
export interface Tuning {
  queues?: QueueTuning;
  heapBytes?: number;
  /** Draws a frame even if it repeats the last one, so that the two can be compared. */
  drawsRepeats?: boolean;
}

/** Where and on what a renderer draws. */
export interface RendererOptions {
  /** The renderer takes the canvas's `width` and `height` anew for each frame. */
  canvas?: HTMLCanvasElement | OffscreenCanvas;
  /** In pixels. Needed unless there is a canvas. */
  width?: number;
  height?: number;
  /** Default: the renderer asks for a device of its own, and destroys it with itself. */
  device?: GPUDevice;
  /** Both give the same picture. Default: `'64-bit'` if the device has `atomic-vec2u-min-max`. */
  atomics?: AtomicsPath | 'auto';
  /** Adds the time of each pass to `stats()`, if the device has `timestamp-query`. It slows the frame. */
  timePasses?: boolean;
  /** What the geometry and the textures of baked models may take on the GPU together. Default: 512 million. */
  memoryBudgetBytes?: number;
  /** Told of a failed frame that nothing is waiting for. Default: `console.error`. */
  onError?: (error: Error) => void;
  /** @internal */
  tuning?: Tuning;
}

export const DEFAULT_MEMORY_BUDGET_BYTES = 512e6;
