// The border of a sheet, and what is written on it. Lengths are in millimetres.

import type { Rgba } from '../scene/color.ts';
import { element, paint, pathData, textElement } from './markup.ts';
import { MARGIN_MM, ratioOf, type SheetLayout, TITLE_BLOCK_MM } from './sheet-layout.ts';

const TEXT_MM = 3.5;
const TITLE_MM = 5;
/** A generous width of a letter, as a share of the font's size. */
const LETTER_WIDTH = 0.62;
const SYMBOL_WIDTH_MM = 32;
const PADDING_MM = 3;

/** A cone's frustum from the side, and its view from the narrow end, placed as the arrangement places views. */
function projectionSymbol(arrangement: SheetLayout['arrangement'], x: number, y: number): string[] {
  const side = arrangement === 'first-angle' ? 1 : -1;
  const cone = [-5, -2.5, 5, -5, 5, 5, -5, 2.5, -5, -2.5];
  return [
    element('path', { d: pathData(cone, { left: x - 7 * side, top: y, unitsPerPixel: 1 }) }),
    ...[2.5, 5].map((r) => element('circle', { cx: x + 7 * side, cy: y, r })),
  ];
}

export function titleBlockOf(layout: SheetLayout, title: string, color: Rgba): string {
  const { width, height, arrangement, scale, unit, views } = layout;
  const [right, bottom] = [width - MARGIN_MM, height - MARGIN_MM];
  const [left, top] = [right - TITLE_BLOCK_MM.width, bottom - TITLE_BLOCK_MM.height];
  const textWidth = TITLE_BLOCK_MM.width - SYMBOL_WIDTH_MM;
  const rowHeight = TITLE_BLOCK_MM.height / 2;

  const rules = [
    element('rect', {
      x: MARGIN_MM,
      y: MARGIN_MM,
      width: right - MARGIN_MM,
      height: bottom - MARGIN_MM,
      'stroke-width': 0.7,
    }),
    element('rect', { x: left, y: top, ...TITLE_BLOCK_MM }),
    ...[top, top + rowHeight].map((y) =>
      element('rect', { x: left, y, width: textWidth, height: rowHeight }),
    ),
    ...projectionSymbol(arrangement, right - SYMBOL_WIDTH_MM / 2, top + rowHeight),
  ];
  const cell = (name: string, text: string, row: number, largestMm: number): string => {
    const size = Math.min(largestMm, (textWidth - 2 * PADDING_MM) / (LETTER_WIDTH * text.length));
    const y = top + (row + 0.5) * rowHeight + 0.35 * size;
    return textElement('text', { class: name, x: left + PADDING_MM, y, 'font-size': size }, text);
  };
  const texts = [
    cell('title', title, 0, TITLE_MM),
    cell('scale', `Scale ${ratioOf(scale)}, unit ${unit}, ${arrangement.replace('-', ' ')}`, 1, TEXT_MM),
    ...views.map(({ name, centre: [x, y], size }) => {
      const attributes = {
        x,
        y: y + size[1] / 2 + 2 * TEXT_MM,
        'font-size': TEXT_MM,
        'text-anchor': 'middle',
      };
      return textElement('text', attributes, name === 'iso' ? 'ISOMETRIC' : name.toUpperCase());
    }),
  ];
  return element('g', { class: 'frame' }, [
    element('g', { fill: 'none', ...paint('stroke', color), 'stroke-width': 0.35 }, rules),
    element('g', { ...paint('fill', color), 'font-family': 'sans-serif' }, texts),
  ]);
}
