// The border of a sheet, and what is written on it. Lengths are in millimetres.

import type { Unit } from '../io/units.ts';
import type { Rgba } from '../scene/color.ts';
import { TEXT_MM } from './annotations.ts';
import { type Group, group, line, type Point, rectangle, type Shape, widthOf } from './figure.ts';
import { MARGIN_MM, ratioOf, type SheetLayout, TITLE_BLOCK_MM } from './sheet-layout.ts';
import type { ARRANGEMENTS } from './sheet-views.ts';

const TITLE_MM = 5;
/** Some fonts are this much wider than `widthOf` says. */
const WIDEST_FONT = 1.15;
const SYMBOL_WIDTH_MM = 32;
const PADDING_MM = 3;
const [BORDER_MM, RULE_MM] = [0.7, 0.35];

export interface Legend {
  title: string;
  unit: Unit;
  arrangement: keyof typeof ARRANGEMENTS;
}

/** A cone's frustum from the side, and its view from the narrow end, placed as the arrangement places views. */
function projectionSymbol(arrangement: Legend['arrangement'], x: number, y: number): Shape[] {
  const side = arrangement === 'first-angle' ? 1 : -1;
  const cone = [
    [-5, -2.5],
    [5, -5],
    [5, 5],
    [-5, 2.5],
    [-5, -2.5],
  ].map(([across, down]): Point => [x - 7 * side + across, y + down]);
  return [
    line(...cone),
    ...[2.5, 5].map((radius): Shape => ({ kind: 'circle', x: x + 7 * side, y, radius })),
  ];
}

export function frameOf(
  { width, height, scale }: SheetLayout,
  { title, unit, arrangement }: Legend,
  color: Rgba,
): Group {
  const [right, bottom] = [width - MARGIN_MM, height - MARGIN_MM];
  const [left, top] = [right - TITLE_BLOCK_MM.width, bottom - TITLE_BLOCK_MM.height];
  const textWidth = TITLE_BLOCK_MM.width - SYMBOL_WIDTH_MM;
  const rowHeight = TITLE_BLOCK_MM.height / 2;
  const cell = (name: string, text: string, row: number, largestMm: number): Shape => {
    const size = Math.min(largestMm, (textWidth - 2 * PADDING_MM) / (WIDEST_FONT * widthOf(text)));
    return {
      kind: 'text',
      name,
      text,
      x: left + PADDING_MM,
      y: top + (row + 0.5) * rowHeight + 0.35 * size,
      size,
      color,
    };
  };
  return group({ name: 'frame', layer: 'FRAME', ends: 'sharp', ink: { color, width: RULE_MM } }, [
    line([left, bottom], [left, top], [right, top]),
    line([left + textWidth, top], [left + textWidth, bottom]),
    line([left, top + rowHeight], [left + textWidth, top + rowHeight]),
    ...projectionSymbol(arrangement, right - SYMBOL_WIDTH_MM / 2, top + rowHeight),
    group({ ends: 'round', ink: { color, width: BORDER_MM } }, [
      rectangle(MARGIN_MM, MARGIN_MM, right, bottom),
    ]),
    cell('title', title, 0, TITLE_MM),
    cell('scale', `Scale ${ratioOf(scale)}, unit ${unit}, ${arrangement.replace('-', ' ')}`, 1, TEXT_MM),
  ]);
}
