// What a renderer keeps on the GPU, from its first frame to its last.

import { Arena } from '../gpu/arena.ts';
import type { SceneChanges } from '../scene/scene.ts';
import { STREAMING, STUDIO } from './on-demand.ts';
import type { PictureSettings } from './options/picture-settings.ts';
import type { Resources } from './passes.ts';
import { Queues } from './queues.ts';
import { DEFAULT_MEMORY_BUDGET_BYTES, type RendererOptions } from './renderer-options.ts';
import { Residency } from './residency/residency.ts';

export type ResourceOptions = Pick<Resources, 'atomics' | 'format'> &
  Pick<RendererOptions, 'memoryBudgetBytes' | 'tuning'>;

export function createResources(
  device: GPUDevice,
  { atomics, format, tuning = {} }: ResourceOptions,
): Resources {
  const residency = new Residency(device, tuning.heapBytes);
  return { memory: new Arena(device), residency, queues: new Queues(device, tuning.queues), atomics, format };
}

export function destroyResources({ memory, residency, queues, streamer }: Resources): void {
  streamer?.stop();
  for (const owner of [memory, residency, queues]) owner.destroy();
}

/** WebGPU does not say which allocation failed, so all go. The next frame makes what it needs. */
export function afterOutOfMemory(resources: Resources, { tuning }: ResourceOptions): Resources {
  const { memory, residency, queues } = resources;
  memory.destroy();
  queues.destroy();
  residency.reset();
  return { ...resources, queues: new Queues(memory.device, tuning?.queues) };
}

/** Gives what a frame in the studio look must wait for, if anything. Where that fails, the plain mesh is drawn. */
export function buildTwins(
  { slots }: SceneChanges,
  onError: (error: Error) => void,
): Promise<void> | undefined {
  const builds = new Set<Promise<unknown>>();
  for (const state of slots.values())
    if (state?.mesh.twin && !state.mesh.twin.mesh) builds.add(state.mesh.twin.build());
  return builds.size > 0 ? Promise.all(builds).then(() => {}, onError) : undefined;
}

export function upload(
  resources: Resources,
  changes: SceneChanges | undefined,
  { passes }: PictureSettings,
  { memoryBudgetBytes = DEFAULT_MEMORY_BUDGET_BYTES }: ResourceOptions,
): void {
  const { residency } = resources;
  if (changes) residency.update(passes ? STUDIO.code.withTwins(changes) : changes);
  if (residency.layers.some(({ totals }) => totals.streamedObjects > 0))
    resources.streamer ??= new STREAMING.code.Streamer(memoryBudgetBytes);
}
