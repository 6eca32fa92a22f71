import atomics32 from '../../shaders/shared/atomics-32.wgsl';
import atomics64 from '../../shaders/shared/atomics-64.wgsl';
import countSamples from '../../shaders/shared/count-samples.wgsl';
import keepAllSamples from '../../shaders/shared/keep-all-samples.wgsl';
import type { SceneTotals } from '../gpu/object-store.ts';
import type { Bindings, Program } from '../gpu/pipelines.ts';
import type { QueueName, Queues } from '../gpu/queues.ts';
import type { Recorder } from '../gpu/recorder.ts';
import type { Shader } from '../gpu/shader.ts';
import type { Targets } from '../gpu/targets.ts';
import type { FrameSettings } from '../scene/frame-settings.ts';
import type { SampleGrid } from '../viewing/sample-grid.ts';

/** How depth and id are written: in one 64-bit atomic, or in two passes of 32-bit ones. */
export type AtomicsPath = '32-bit' | '64-bit';

/** What a pass needs to record itself. */
export interface Frame {
  settings: FrameSettings;
  grid: SampleGrid;
  recorder: Recorder;
  queues: Queues;
  targets: Targets;
  totals: SceneTotals;
  objectSlots: number;
  parts: number;
  atomics: AtomicsPath;
  testsOcclusion: boolean;
  /** The same frame for another camera, if that one is to cull and choose levels. */
  cullingFrame?: Frame;
  /** Every buffer but the pages. */
  bindings: Bindings;
  /** The same with each page of geometry in turn. */
  pageBindings: Bindings[];
  /** A module with the function of `keep-all-samples.wgsl`, to take its place. */
  sampleTest?: Shader;
}

/** What a rasterizer is linked with. */
export function sampleWriter({ atomics, settings, sampleTest }: Frame): Shader[] {
  const counts = settings.colorBy === 'overdraw';
  return [
    atomics === '64-bit' ? atomics64 : atomics32,
    sampleTest ?? (counts ? countSamples : keepAllSamples),
  ];
}

/** Runs a program over the items of a queue. */
export function drain(frame: Frame, queue: QueueName, program: Program, bindings = frame.bindings): void {
  frame.recorder.dispatch(program, bindings, frame.queues.workOf(queue));
}

/** The same, for a program that reads geometry. */
export function drainByPage(frame: Frame, queue: QueueName, program: Program): void {
  for (const bindings of frame.pageBindings) drain(frame, queue, program, bindings);
}

export function fades({ fog, depthCue }: FrameSettings): boolean {
  return fog !== undefined || depthCue !== undefined;
}

/** The overrides of every shader that draws lines. */
export function lineConstants(settings: FrameSettings): Program['constants'] {
  return { HIDES_LINES: settings.style !== 'wire', FADES: fades(settings) };
}
