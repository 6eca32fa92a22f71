// How names and numbers are shown.

import type { Unit } from '../io/units.ts';
import type { SceneNode } from '../scene/scene-node.ts';
import { mixed, type Vector3 } from '../viewing/matrix.ts';

/** The last step of a path or a URL. */
export function fileNameOf(name: string): string {
  const isUrl = /^(https?:)?\/|^\.\.?\/|\?\w+=/.test(name);
  const last = (isUrl ? name.replace(/[?#].*/s, '') : name).split(/[\\/]/).at(-1) || name;
  try {
    return isUrl ? decodeURIComponent(last) : last;
  } catch {
    return last;
  }
}

/** For a picture of the model: its file's name, without what says the format. */
export function stemOf(name: string): string {
  return fileNameOf(name).replace(/(\.[a-z]{3,4}|\.3mf)?(\.gz)?$/i, '') || 'model';
}

/** A node at the top level is a file, and is named by its path. */
export function labelOf(node: SceneNode): string {
  if (node.name.trim() !== '') return node.parent ? node.name : fileNameOf(node.name);
  return node.id === undefined ? 'Group' : `Part ${node.id + 1}`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** With five digits of `scale`, so that lengths which belong together are rounded alike. */
export function lengthText(length: number, scale = length): string {
  const decimals = scale === 0 ? 0 : 4 - Math.floor(Math.log10(Math.abs(scale)));
  return String(Number(length.toFixed(Math.min(Math.max(decimals, 0), 100))));
}

/** Nothing until there are two ends. */
export function measurementOf(
  ends: Vector3[] = [],
  unit?: Unit,
): { distance: string; alongAxes: string } | undefined {
  if (ends.length < 2) return undefined;
  const steps = mixed(ends[1], 1, ends[0], -1).map(Math.abs);
  const distance = Math.hypot(...steps);
  const alongAxes = steps.map((step, axis) => `Δ${'xyz'[axis]} ${lengthText(step, distance)}`).join('    ');
  return { distance: `${lengthText(distance)} ${unit?.replace('u', 'µ') ?? ''}`.trim(), alongAxes };
}
