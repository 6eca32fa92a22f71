import type { Viewpoint } from './conditions.ts';
import type { Batch, Size } from './scene.ts';

/** A scene on the GPU, ready to be drawn into an offscreen texture. */
export interface Drawing {
  /** What it took to turn the scene's arrays into the contender's own meshes. */
  meshMilliseconds: number;
  /** Draws and finishes the first frame, for a contender that needs more for it than `draw` does. */
  start?(viewpoint: Viewpoint): Promise<void>;
  /** Submits a frame. */
  draw(viewpoint: Viewpoint): void;
  /** Resolves when the GPU has finished all of them. */
  finished(): Promise<void>;
  /** sRGB RGBA, rows from the top. */
  readPixels(): Promise<Uint8ClampedArray>;
  destroy(): void;
}

/** All but `zmin` are baselines. Another build of zmin draws every scene, as this one does. */
export const FAMILIES = ['zmin', 'pipeline', 'three.js', 'zmin-baseline'] as const;
export type Family = (typeof FAMILIES)[number];

export function isZmin(family: Family): boolean {
  return family === 'zmin' || family === 'zmin-baseline';
}

export interface Contender {
  name: string;
  family: Family;
  /** A baseline that draws simplified meshes, and so only the scenes that allow an error. */
  simplifies?: boolean;
  /** For a baseline that cannot shade flat: what draws the picture that its own is compared with. */
  reference?: Contender;
  /** It draws only the scenes that name it as their `owner`. */
  hasOwnScenes?: boolean;
  runsOn(device: GPUDevice): boolean;
  prepare(device: GPUDevice, batches: Batch[], size: Size): Promise<Drawing>;
  /** The milliseconds of each pass, for each viewpoint. It needs the feature `timestamp-query`. */
  timePasses?(
    device: GPUDevice,
    batches: Batch[],
    viewpoints: Viewpoint[],
  ): Promise<Record<string, number>[]>;
}
