import type { Assets } from './scene.ts';

export interface Setting {
  device: GPUDevice;
  /** The user agent, or the version of Node. */
  browser: string;
  assets: Assets;
  /** Never called among the timed frames, where a repaint would compete with them. */
  onProgress(text: string): void;
  /** The memory that the process holds now. A page cannot know it. */
  residentBytes?(): number;
}

export interface Table {
  title: string;
  note: string;
  head: string[];
  rows: string[][];
}

/** A measurement of something other than frame time. */
export interface Study {
  name: string;
  /** It takes a minute or more, so it runs only when named. */
  isSlow?: boolean;
  run(setting: Setting): Promise<Table>;
}

/** Two cells: a figure, and whether it keeps to its limit. */
export function judged(figure: number, limit: number): string[] {
  return [figure.toFixed(2), `${limit}, ${figure <= limit ? 'met' : 'missed'}`];
}

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
