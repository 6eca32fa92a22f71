// How the value of a flag is read, for the command and for the viewer's attributes alike.

import { ascending, badArgument, positive, within } from '../../../arguments.ts';
import type { Size } from '../../../gpu/image.ts';
import { parseColor } from '../../../scene/color.ts';
import { MAX_PICTURE_SIDE } from '../../limits.ts';
import { checkedPlanes } from '../frame-settings.ts';
import type { Fog } from '../render-options.ts';

/** `name` is what messages call the flag or the attribute. */
export type Parser<Value> = (text: string, name: string) => Value;

/** Says what was expected in place of a text. Whoever catches it adds where the text was. */
export class Malformed extends Error {}

/** Counted in samples, so four samples a pixel halve it. */
export const MAX_SIDE_PIXELS = MAX_PICTURE_SIDE;

function parseNumbers(text: string, count: number, expected: string): number[] {
  const values = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (values.length !== count || !values.every(Number.isFinite)) throw new Malformed(`Expected ${expected}.`);
  return values;
}

export function parseNumber(text: string): number {
  return parseNumbers(text, 1, 'a number')[0];
}

export function parsePositive(text: string, name: string): number {
  return positive(parseNumber(text), name);
}

export function parseLodError(text: string, name: string): number {
  return within(parseNumber(text), 0, Infinity, name);
}

export function parseCreaseAngle(text: string, name: string): number {
  return within(parseNumber(text), 0, 180, name);
}

export function parseVector(text: string): number[] {
  return parseNumbers(text, 3, 'three numbers, such as -1,2,0.5');
}

export function parseSize(text: string): Size {
  const [, width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? []).map(Number);
  if (![width, height].every((side) => side >= 1 && side <= MAX_SIDE_PIXELS)) {
    throw new Malformed(`Expected a size such as 1280x720, each side from 1 to ${MAX_SIDE_PIXELS}.`);
  }
  return { width, height };
}

export function parseFov(text: string, name: string): number {
  const degrees = parseNumber(text);
  if (degrees <= 0 || degrees >= 180)
    throw badArgument(`${name} must be between 0 and 180 degrees, not ${degrees}`);
  return degrees;
}

export function parseFog(text: string, name: string): Fog {
  const [start, end] = parseNumbers(text, 2, 'two distances, such as 2,10');
  ascending(start, end, `the start of ${name}`, 'its end');
  return { start, end };
}

/** Planes are parted by semicolons, and come after any earlier ones. */
export function parsePlanes(text: string, name: string, earlier: number[][] = []): number[][] {
  const given = text.split(';').map((plane) => parseNumbers(plane, 4, 'four numbers, such as 1,0,0,-0.5'));
  const planes = [...earlier, ...given];
  checkedPlanes(planes, name);
  return planes;
}

export function parseBackground(text: string, name: string): string {
  parseColor(text, name);
  return text;
}

export function parseAmount(text: string): number {
  const [, digits, prefix] = /^([\d.]+(?:e\d+)?)(?:([kmgt])(?:i?b)?)?$/i.exec(text) ?? [];
  const amount = Number(digits) * 1024 ** (prefix ? 1 + 'kmgt'.indexOf(prefix.toLowerCase()) : 0);
  if (amount >= 1) return Math.floor(amount);
  throw new Malformed('Expected a positive number, such as 5000 or 8G.');
}
