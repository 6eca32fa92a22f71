// The text of an SVG. All that a user or a model can name passes through `escaped`.

import type { Rgba } from '../scene/color.ts';
import { arcOfSide, type Figure, type Group, numeral, type Shape } from './figure.ts';
import type { Polyline } from './polylines.ts';

type Attributes = Record<string, string | number | undefined>;

/** XML has no way to write these. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escaped(text: string): string {
  return text
    .replace(NOT_XML, '\ufffd')
    .replace(/[&<>"'\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function startOf(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes)
    .filter((entry): entry is [string, string | number] => entry[1] !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? numeral(value) : escaped(value)}"`);
  return `<${name}${written.join('')}`;
}

/** `children` are markup. */
function element(name: string, attributes: Attributes, children?: string[]): string {
  const start = startOf(name, attributes);
  return children ? `${start}>\n${children.join('')}</${name}>\n` : `${start}/>\n`;
}

function textElement(name: string, attributes: Attributes, text: string | undefined): string {
  return text ? `${startOf(name, attributes)}>${escaped(text)}</${name}>\n` : '';
}

function paint(property: 'fill' | 'stroke', color: Rgba): Attributes {
  const bytes = color.slice(0, 3).map((channel) =>
    Math.round(255 * channel)
      .toString(16)
      .padStart(2, '0'),
  );
  return { [property]: `#${bytes.join('')}`, [`${property}-opacity`]: color[3] < 1 ? color[3] : undefined };
}

function pathData(points: Polyline, bulges?: number[]): string {
  let data = '';
  for (let at = 0; at < points.length; at += 2) {
    const bulge = bulges?.[at / 2 - 1];
    const radius = bulge && numeral(arcOfSide(points.slice(at - 2, at + 2), bulge).radius);
    const verb = bulge
      ? `A${radius} ${radius} 0 ${Number(Math.abs(bulge) > 1)} ${Number(bulge > 0)} `
      : at > 0
        ? 'L'
        : 'M';
    data += `${verb}${numeral(points[at])} ${numeral(points[at + 1])}`;
  }
  return data;
}

function areaData(loops: Polyline[]): string {
  return loops.map((loop) => `${pathData(loop)}Z`).join('');
}

/** FNV-1a. An id made from its content does not clash with another drawing's in one page. */
function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}

function groupMarkup({ name, object, ends, ink, mask, children }: Group, isInked: boolean): string {
  const inner = children.map((child) => markupOf(child, isInked || ink !== undefined));
  if (mask) {
    const [x, y, width, height] = mask.box;
    const shapes = [
      element('rect', { x, y, width, height, fill: '#fff' }),
      element('path', { d: areaData(mask.loops), fill: '#000' }),
    ];
    const id = `zmin-${digestOf(shapes.join(''))}`;
    return element('mask', { id }, shapes) + element('g', { mask: `url(#${id})` }, inner);
  }
  const attributes = {
    class: name,
    'data-object': object?.id,
    fill: ends && 'none',
    'stroke-linecap': ends === 'round' ? 'round' : undefined,
    'stroke-linejoin': ends && ends !== 'sharp' ? 'round' : undefined,
    ...(ink && paint('stroke', ink.color)),
    'stroke-width': ink?.width,
    'stroke-dasharray': ink?.dashes && (ink.dashes.map(numeral).join(' ') || 'none'),
  };
  return element('g', attributes, [textElement('title', {}, object?.name), ...inner]);
}

/** `isInked` says that a group above has a stroke, which areas and texts must not have. */
function markupOf(shape: Group | Shape, isInked: boolean): string {
  if (shape.kind === 'group') return groupMarkup(shape, isInked);
  if (shape.kind === 'line') return `<path d="${pathData(shape.points, shape.bulges)}"/>\n`;
  if (shape.kind === 'circle') return element('circle', { cx: shape.x, cy: shape.y, r: shape.radius });
  const filled = { ...paint('fill', shape.color), stroke: isInked ? 'none' : undefined };
  if (shape.kind === 'area') return element('path', { d: areaData(shape.loops), ...filled });
  const { name, x, y, size, isCentred, isTurned, text } = shape;
  const attributes = {
    class: name,
    x,
    y,
    'font-family': 'sans-serif',
    'font-size': size,
    'text-anchor': isCentred ? 'middle' : undefined,
    transform: isTurned ? `rotate(-90 ${numeral(x)} ${numeral(y)})` : undefined,
  };
  return textElement('text', { ...attributes, ...filled }, text);
}

export function writeSvg({ width, height, paper, background, title, groups }: Figure): string {
  const unit = paper ? 'mm' : '';
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: numeral(width) + unit,
    height: numeral(height) + unit,
    viewBox: `0 0 ${numeral(width)} ${numeral(height)}`,
  };
  const backdrop = background[3] > 0 ? element('rect', { width, height, ...paint('fill', background) }) : '';
  return element('svg', attributes, [
    textElement('title', {}, title),
    backdrop,
    ...groups.map((each) => markupOf(each, false)),
  ]);
}
