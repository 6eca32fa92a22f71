import type { Image } from '../../../gpu/image.ts';
import type { Peels } from '../../../gpu/peels.ts';
import type { Bindings, Program } from '../../../gpu/pipelines.ts';
import type { QueueName, Queues } from '../../../gpu/queues.ts';
import type { Recorder } from '../../../gpu/recorder.ts';
import type { Targets } from '../../../gpu/targets.ts';
import type { SampleGrid } from '../../../viewing/sample-grid.ts';
import type { FrameSettings } from '../../options/frame-settings.ts';
import type { SceneTotals } from '../../residency/object-store.ts';

/** The name of a function in shaders/sample-tests. */
export type SampleTest = 'clipPlanes' | 'earlierDepth' | 'behindLastPeel' | 'countOverdraw';

/** How depth and id are written: in one 64-bit atomic, or in two passes of 32-bit ones. */
export type AtomicsPath = '32-bit' | '64-bit';

/** The drawing of one layer of one view: what a pass needs to record itself. */
export interface Frame {
  settings: FrameSettings;
  grid: SampleGrid;
  recorder: Recorder;
  queues: Queues;
  targets: Targets;
  output: Image;
  totals: SceneTotals;
  objectSlots: number;
  capTriangleCount: number;
  cutEdgeCount: number;
  parts: number;
  atomics: AtomicsPath;
  testsOcclusion: boolean;
  /** In place of pixels. */
  shadesTriangles: boolean;
  /** The same frame for another camera, if that one is to cull and choose levels. */
  cullingFrame?: Frame;
  /** Everything but the pages. */
  bindings: Bindings;
  /** The same with each page of geometry in turn. */
  pageBindings: Bindings[];
  /** The values of the overrides that hold for the whole frame. */
  variant: NonNullable<Program['constants']>;
  /** In the order in which they are asked. */
  sampleTests: SampleTest[];
  /** Set if there are see-through surfaces to shade. */
  peels: Peels | undefined;
}

/** The same frame with some resources in place of its own. */
export function rebound(frame: Frame, resources: Bindings): Frame {
  const pageBindings = frame.pageBindings.map((bindings) => ({ ...bindings, ...resources }));
  return { ...frame, bindings: { ...frame.bindings, ...resources }, pageBindings };
}

/** Runs a program over the items of a queue. */
export function drain(frame: Frame, queue: QueueName, program: Program, bindings = frame.bindings): void {
  const constants = program.constants ? { ...frame.variant, ...program.constants } : frame.variant;
  frame.recorder.dispatch({ ...program, constants }, bindings, frame.queues.workOf(queue));
}

/** The same, for a program that reads geometry. */
export function drainByPage(frame: Frame, queue: QueueName, program: Program): void {
  for (const bindings of frame.pageBindings) drain(frame, queue, program, bindings);
}
