// The text of an SVG. All that a user or a model can name passes through `escaped`.

import type { Rgba } from '../scene/color.ts';
import type { Polyline } from './polylines.ts';

export type Attributes = Record<string, string | number | undefined>;

/** Where a picture's pixels lie among the units of the SVG. */
export interface Page {
  left: number;
  top: number;
  unitsPerPixel: number;
}

/** XML has no way to write these. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escaped(text: string): string {
  return text
    .replace(NOT_XML, '\ufffd')
    .replace(/[&<>"'\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function numeral(value: number): string {
  return String(Math.round(value * 1000) / 1000);
}

function startOf(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes)
    .filter((entry): entry is [string, string | number] => entry[1] !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? numeral(value) : escaped(value)}"`);
  return `<${name}${written.join('')}`;
}

/** `children` are markup. */
export function element(name: string, attributes: Attributes, children?: string[]): string {
  const start = startOf(name, attributes);
  return children ? `${start}>\n${children.join('')}</${name}>\n` : `${start}/>\n`;
}

export function textElement(name: string, attributes: Attributes, text: string): string {
  return `${startOf(name, attributes)}>${escaped(text)}</${name}>\n`;
}

export function titleOf(text: string | undefined): string {
  return text ? textElement('title', {}, text) : '';
}

export function paint(property: 'fill' | 'stroke', color: Rgba): Attributes {
  const bytes = color.slice(0, 3).map((channel) =>
    Math.round(255 * channel)
      .toString(16)
      .padStart(2, '0'),
  );
  return { [property]: `#${bytes.join('')}`, [`${property}-opacity`]: color[3] < 1 ? color[3] : undefined };
}

export function pathData(line: Polyline, { left, top, unitsPerPixel }: Page): string {
  let data = '';
  for (let i = 0; i < line.length; i += 2) {
    data += `${i === 0 ? 'M' : 'L'}${numeral(left + unitsPerPixel * line[i])} ${numeral(top + unitsPerPixel * line[i + 1])}`;
  }
  return data;
}

export interface DocumentOptions {
  width: number;
  height: number;
  unit: '' | 'mm';
  background: Rgba;
  title: string | undefined;
}

export function documentOf(
  { width, height, unit, background, title }: DocumentOptions,
  body: string[],
): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: numeral(width) + unit,
    height: numeral(height) + unit,
    viewBox: `0 0 ${numeral(width)} ${numeral(height)}`,
  };
  const backdrop = background[3] > 0 ? element('rect', { width, height, ...paint('fill', background) }) : '';
  return element('svg', attributes, [titleOf(title), backdrop, ...body]);
}
