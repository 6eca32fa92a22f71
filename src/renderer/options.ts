import type { QueueTuning } from '../gpu/queues.ts';
import type { Shader } from '../gpu/shader.ts';
import type { AtomicsPath } from '../passes/frame.ts';

/** Reaches what no public option does yet, and makes small scenes meet the limits that large ones do. */
export interface Tuning {
  queues?: QueueTuning;
  pageBytes?: number;
  /** Within a pixel, each from 0 to 1. Default: the centre. */
  samplePosition?: readonly [number, number];
  /** Draws only a part of a larger picture: that of the renderer's size with its corner at x, y. */
  rectangle?: { x: number; y: number; pictureWidth: number; pictureHeight: number };
  sampleTest?: Shader;
}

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
  /** Told of a failed frame that nothing is waiting for. Default: `console.error`. */
  onError?: (error: Error) => void;
  /** @internal */
  tuning?: Tuning;
}
