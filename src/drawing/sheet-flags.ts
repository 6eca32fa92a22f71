// A sheet's options as text, for the command's flags and the viewer's attributes.

import { UNITS } from '../io/units.ts';
import { choice, Malformed, unchecked } from '../option-table.ts';
import { STANDARD_VIEWS, type StandardView } from '../viewing/standard-views.ts';
import type { SheetOptions } from './options.ts';
import { keysOf, PAPERS, SHEET_DEFAULTS } from './sheet-layout.ts';

function parsePaper(text: string): SheetOptions['paper'] {
  const named = [...keysOf(PAPERS), 'fit' as const].find((name) => name.toLowerCase() === text.toLowerCase());
  const sides = /^(\d+\.?\d*)x(\d+\.?\d*)$/i.exec(text);
  if (named) return named;
  if (sides) return [Number(sides[1]), Number(sides[2])];
  throw new Malformed(`Expected ${keysOf(PAPERS).join(', ')}, fit, or millimetres such as 210x297.`);
}

function parseScale(text: string): number {
  const [drawn, real = 1, ...rest] = text.split(':').map(Number);
  if (rest.length > 0 || ![drawn, real].every((length) => length > 0 && length < Infinity)) {
    throw new Malformed('Expected a scale such as 1:2 or 5:1.');
  }
  return drawn / real;
}

function parseViews(text: string): StandardView[] {
  const names = text === 'none' ? [] : (text.split(',').map((name) => name.trim()) as StandardView[]);
  if (names.every((name) => STANDARD_VIEWS.includes(name))) return names;
  throw new Malformed(`Expected none, or a list of ${STANDARD_VIEWS.join(', ')}.`);
}

export const SHEET_FLAGS = {
  sheet: unchecked(parsePaper).flag(
    '--sheet <paper>',
    `${keysOf(PAPERS).join(', ')}, WxH in millimetres, or fit for no frame`,
  ),
  views: unchecked(parseViews).flag(
    '--views <names>',
    'such as front,top,iso, or none (default: the front, the top, a side and iso)',
  ),
  arrangement: choice(['first-angle', 'third-angle']).flag(
    '--arrangement <kind>',
    `of the views (default: ${SHEET_DEFAULTS.arrangement})`,
  ),
  scale: unchecked(parseScale).flag(
    '--scale <ratio>',
    'such as 1:2 (default: the largest usual one that fits)',
  ),
  unit: choice(UNITS).flag(
    '--unit <unit>',
    `what a length of 1 in the models is (default: what they declare, or ${SHEET_DEFAULTS.unit})`,
  ),
};
