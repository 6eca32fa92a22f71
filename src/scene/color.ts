import { colord, extend } from 'colord';
import names from 'colord/plugins/names';
import { badArgument, describe, within } from '../arguments.ts';
import type { Color } from '../mesh/material.ts';
import { srgbToLinear } from '../mesh/material.ts';
import { option } from '../option-table.ts';

extend([names]);

export type { Color };

export type Rgba = readonly [number, number, number, number];

export function parseColor(color: Color, name: string): Rgba {
  if (typeof color === 'string') {
    const parsed = colord(color.trim());
    if (!parsed.isValid()) throw badArgument(`${name} is not a colour: ${describe(color)}`);
    const { r, g, b, a } = parsed.toRgb();
    return [r / 255, g / 255, b / 255, a];
  }
  if (color?.length !== 3 && color?.length !== 4) {
    throw badArgument(`${name} must be a CSS colour, or 3 or 4 numbers from 0 to 1, not ${describe(color)}`);
  }
  const channel = (i: number): number => within(color[i] ?? 1, 0, 1, `${name}[${i}]`);
  return [channel(0), channel(1), channel(2), channel(3)];
}

export const COLOR = option(parseColor);

export function premultiplied([r, g, b, a]: Rgba): Rgba {
  return [r * a, g * a, b * a, a];
}

export function isDark([r, g, b]: Rgba): boolean {
  return 0.299 * r + 0.587 * g + 0.114 * b < 0.5;
}

export function linearColor([r, g, b]: Rgba): number[] {
  return [r, g, b].map(srgbToLinear);
}

export const DEFAULT_OBJECT_COLOR = parseColor('#d9d4c7', 'color');
