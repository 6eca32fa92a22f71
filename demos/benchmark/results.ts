// What a run found, as plain data. The saved file is this as JSON, and every table and plot is made from it.

import type { AdapterLabel } from '../shared/adapter.ts';
import type { Comparison } from './compare-pictures.ts';
import type { Family } from './contender.ts';
import type { Size } from './scene.ts';
import type { Table } from './study.ts';

export const FORMAT = 'zmin-benchmark-1';

/** One contender's frames of one scene. */
export interface Measurement {
  contender: string;
  family: Family;
  /** The title of what it drew. */
  scene: string;
  /** The mean of each round's batch. */
  frameMilliseconds: number[];
  /** From arrays of vertices and indices to meshes in the contender's own form. */
  meshMilliseconds: number;
  /** From those to the first finished picture, with uploads and the compiling of shaders. */
  startMilliseconds: number;
  /** Between the first picture and the last, which have the same view. */
  differingPixels: number;
  /** Of the last picture, so that two files can tell whether theirs are the same. */
  pictureHash: string;
  /** Medians, from frames of their own: timestamps slow a frame down. */
  passMilliseconds?: Record<string, number>;
  /** With the picture that it should have drawn. */
  comparison?: Comparison & { reference: string };
}

export interface SceneResult {
  /** Its title. */
  scene: string;
  trianglePixels?: number;
  triangles: number;
  /** The scene's goals, with another scene given by its title. */
  goals: { contender?: string; scene?: string; speedup: number }[];
  /** All that took turns together, those that a goal brought in from another scene last. */
  measurements: Measurement[];
}

/** zmin's ids in one reference picture, against those that follow from its geometry. */
export interface IdCheck {
  picture: string;
  atomics: string;
  checkedPixels: number;
  wrongPixels: number;
}

export interface Results {
  format: typeof FORMAT;
  date: string;
  /** The user agent, or the version of Node. */
  browser: string;
  adapter: AdapterLabel;
  has64BitAtomics: boolean;
  size: Size;
  idChecks: IdCheck[];
  scenes: SceneResult[];
  /** A sentence for each contender that could not draw a scene. */
  failures: string[];
  /** What the studies found. */
  findings: Table[];
}

/** Those of the scene itself, without the ones that a goal brought in. */
export function ownMeasurements({ scene, measurements }: SceneResult): Measurement[] {
  return measurements.filter((measurement) => measurement.scene === scene);
}

export function contendersIn(scenes: SceneResult[]): string[] {
  return [...new Set(scenes.flatMap(ownMeasurements).map(({ contender }) => contender))];
}

export function labelOf({ contender, scene }: Measurement, result: SceneResult): string {
  return scene === result.scene ? contender : `${contender} on ${scene}`;
}

export function jsonOf(results: Results): string {
  return `${JSON.stringify(results, undefined, 2)}\n`;
}
