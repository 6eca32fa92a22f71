import type { Viewpoint } from './conditions.ts';
import type { Batch, Size } from './scene.ts';

/** A scene on the GPU, ready to be drawn into an offscreen texture. */
export interface Drawing {
  /** Submits a frame. */
  draw(viewpoint: Viewpoint): void;
  /** Resolves when the GPU has finished all of them. */
  finished(): Promise<void>;
  /** sRGB RGBA, rows from the top. */
  readPixels(): Promise<Uint8ClampedArray>;
  destroy(): void;
}

export interface Contender {
  name: string;
  /** The others are baselines. */
  isZmin: boolean;
  /** A zmin that serves as a baseline, in every scene. */
  isOtherBuild?: boolean;
  /** A baseline that draws simplified meshes, and only the scenes that name it. */
  simplifies?: boolean;
  runsOn(device: GPUDevice): boolean;
  prepare(device: GPUDevice, batches: Batch[], size: Size): Promise<Drawing>;
  /** The milliseconds of each pass, for each viewpoint. It needs the feature `timestamp-query`. */
  timePasses?(
    device: GPUDevice,
    batches: Batch[],
    viewpoints: Viewpoint[],
  ): Promise<Record<string, number>[]>;
}
