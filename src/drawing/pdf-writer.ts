// One page of PDF, at the figure's true size. The same figure gives the same bytes.

import { zlibSync } from 'fflate';
import { concatenate } from '../mesh/arrays.ts';
import type { Rgba } from '../scene/color.ts';
import { type Circle, TURN } from './arcs.ts';
import { arcOfSide, type Figure, type Group, numeral, type Shape, type Text, widthOf } from './figure.ts';
import { type Lettering, type Letters, letteringByCanvas } from './lettering.ts';
import type { Polyline } from './polylines.ts';

const POINTS_IN = { millimetre: 72 / 25.4, pixel: 72 / 96 };
/** What Helvetica, which every reader has, can show. */
const WESTERN = /^[ -~\xa0-\xff]*$/;
const RIGHT_TO_LEFT = /[\u0590-\u08ff](?:[\u0590-\u08ff ]*[\u0590-\u08ff])?/g;
const LINE_ENDS = { sharp: '0 J 0 j', flat: '0 J 1 j', round: '1 J 1 j' };

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const numerals = (...values: number[]): string => values.map(numeral).join(' ');

function hexOf(text: string, digits: number): string {
  return text.replace(/./gs, (unit) => unit.charCodeAt(0).toString(16).padStart(digits, '0'));
}

/** In Bézier curves of up to an eighth of a turn, from where the path is. */
function arcOperators({ x, y, radius }: Circle, start: number, sweep: number): string {
  const count = Math.ceil((8 * Math.abs(sweep)) / TURN);
  const handle = (4 / 3) * Math.tan(sweep / count / 4);
  const at = (step: number, along: number): string => {
    const [cosine, sine] = [Math.cos, Math.sin].map((part) => radius * part(start + (sweep * step) / count));
    return numerals(x + cosine - along * sine, y + sine + along * cosine);
  };
  return Array.from(
    { length: count },
    (_, i) => `${at(i, handle)} ${at(i + 1, -handle)} ${at(i + 1, 0)} c `,
  ).join('');
}

function pathOperators(points: Polyline, bulges?: number[]): string {
  let operators = '';
  for (let at = 0; at < points.length; at += 2) {
    const bulge = bulges?.[at / 2 - 1];
    const arc = bulge && arcOfSide(points.slice(at - 2, at + 2), bulge);
    operators += arc
      ? arcOperators(arc, arc.start, arc.sweep)
      : `${numerals(points[at], points[at + 1])} ${at > 0 ? 'l' : 'm'} `;
  }
  return operators;
}

/** An empty box for each letter, as a missing font shows. */
function boxesFor(text: string): Letters {
  const boxes = Array.from(text, (letter, i) =>
    letter === ' ' ? '' : `${i + 0.15} 0 0.7 0.7 re ${i + 0.8} 0.05 -0.6 0.6 re `,
  );
  return { width: boxes.length, path: boxes.join('') };
}

class PdfWriter {
  /** Each is numbered by its place, from 1. */
  readonly #objects: Uint8Array[] = [];
  readonly #states = new Map<string, string>();
  /** The letters of texts that are drawn as shapes. Each has its place as its code. */
  readonly #letters = new Map<string, number>();
  readonly #lettering: Lettering;

  constructor(lettering: Lettering) {
    this.#lettering = lettering;
  }

  write({ width, height, paper, background, title, groups }: Figure): Uint8Array<ArrayBuffer> {
    const points = POINTS_IN[paper ? 'millimetre' : 'pixel'];
    const backdrop =
      background[3] > 0 ? `q ${this.#paint(background, 'rg')} 0 0 ${numerals(width, height)} re f Q\n` : '';
    const drawing = groups.map((each) => this.#operatorsOf(each)).join('');
    const content = this.#addStream(
      '',
      `${points} 0 0 ${-points} 0 ${numeral(points * height)} cm\n${backdrop}${drawing}`,
    );
    const states = Array.from(this.#states, ([state, name]) => `${name} << ${state} >>`).join(' ');
    const fonts = `/Western << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >> ${this.#unseenFont()}`;
    const pages = `${this.#objects.length + 2} 0 R`;
    const page =
      this.#add(`<< /Type /Page /Parent ${pages} /MediaBox [0 0 ${numerals(points * width, points * height)}]
/Contents ${content} /Resources << /Font << ${fonts} >> /ExtGState << ${states} >> >> >>`);
    this.#add(`<< /Type /Pages /Kids [${page}] /Count 1 >>`);
    // A print that is shrunk to fit would have the wrong scale.
    const root = this.#add(
      `<< /Type /Catalog /Pages ${pages} /ViewerPreferences << /PrintScaling /None >> >>`,
    );
    const info = this.#add(`<< /Title <feff${hexOf(title ?? '', 4)}> /Producer (zmin) >>`);

    const parts = [bytesOf('%PDF-1.6\n%\u00b5\u00b6\n'), ...this.#objects];
    let offset = 0;
    const offsets = parts.map(({ length }) => {
      offset += length;
      return `${offset}`.padStart(10, '0');
    });
    const table = offsets.slice(0, -1).map((at) => `${at} 00000 n \n`);
    const trailer = `trailer\n<< /Size ${parts.length} /Root ${root} /Info ${info} >>\nstartxref\n${offset}\n%%EOF\n`;
    const end = bytesOf(`xref\n0 ${parts.length}\n0000000000 65535 f \n${table.join('')}${trailer}`);
    return concatenate(Uint8Array, [...parts, end]) as Uint8Array<ArrayBuffer>;
  }

  /** Returns a reference to the object. */
  #add(...body: (string | Uint8Array)[]): string {
    const number = this.#objects.length + 1;
    const parts = [`${number} 0 obj\n`, ...body, '\nendobj\n'].map((part) =>
      typeof part === 'string' ? bytesOf(part) : part,
    );
    this.#objects.push(concatenate(Uint8Array, parts));
    return `${number} 0 R`;
  }

  #addStream(entries: string, content: string): string {
    const packed = zlibSync(bytesOf(content));
    return this.#add(
      `<< ${entries} /Filter /FlateDecode /Length ${packed.length} >>\nstream\n`,
      packed,
      '\nendstream',
    );
  }

  #state(entries: string): string {
    this.#states.set(entries, this.#states.get(entries) ?? `/State${this.#states.size}`);
    return `${this.#states.get(entries)} gs`;
  }

  #paint([r, g, b, alpha]: Rgba, operator: 'rg' | 'RG'): string {
    return `${numerals(r, g, b)} ${operator} ${this.#state(`/${operator === 'rg' ? 'ca' : 'CA'} ${numeral(alpha)}`)}`;
  }

  #operatorsOf(shape: Group | Shape): string {
    if (shape.kind === 'line') return `${pathOperators(shape.points, shape.bulges)}S\n`;
    if (shape.kind === 'circle')
      return `${numerals(shape.x + shape.radius, shape.y)} m ${arcOperators(shape, 0, TURN)}s\n`;
    if (shape.kind === 'area')
      return `${this.#paint(shape.color, 'rg')} ${shape.loops.map((loop) => pathOperators(loop)).join('')}f\n`;
    if (shape.kind === 'text') return this.#textOperators(shape);
    const { ends, ink, mask, children } = shape;
    const settings = [
      ends && LINE_ENDS[ends],
      ink &&
        `${this.#paint(ink.color, 'RG')} ${numeral(ink.width)} w [${numerals(...(ink.dashes ?? []))}] 0 d`,
      mask && this.#maskState(mask),
    ];
    return `q ${settings.filter(Boolean).join(' ')}\n${children.map((child) => this.#operatorsOf(child)).join('')}Q\n`;
  }

  #maskState({ box: [x, y, width, height], loops }: NonNullable<Group['mask']>): string {
    const form = this.#addStream(
      `/Subtype /Form /BBox [${numerals(x, y, x + width, y + height)}] /Group << /S /Transparency /CS /DeviceGray >>`,
      `1 g ${numerals(x, y, width, height)} re f 0 g ${loops.map((loop) => pathOperators(loop)).join('')}f`,
    );
    return this.#state(`/SMask << /S /Luminosity /G ${form} >>`);
  }

  /** Other scripts are drawn as shapes, over the same text in a font without any: it can be found and copied. */
  #textOperators({ text: given, x, y, size, color, isCentred, isTurned }: Text): string {
    const text = given.replace(/\p{Cc}/gu, ' ').normalize();
    const letters = WESTERN.test(text) ? undefined : (this.#lettering(text) ?? boxesFor(text));
    const width = letters?.width ?? widthOf(text);
    const axes = isTurned ? [0, -size, -size, 0] : [size, 0, 0, -size];
    const start = `q ${this.#paint(color, 'rg')} ${numerals(...axes, x, y)} cm 1 0 0 1 ${numeral(isCentred ? -width / 2 : 0)} 0 cm`;
    if (!letters) return `${start} BT /Western 1 Tf <${hexOf(text, 2)}> Tj ET Q\n`;
    const codes = Array.from(
      text.replace(RIGHT_TO_LEFT, (run) => [...run].reverse().join('')),
      (letter) => {
        this.#letters.set(letter, this.#letters.get(letter) ?? this.#letters.size % 256);
        return String.fromCharCode(this.#letters.get(letter) as number);
      },
    );
    const unseen = `BT /Unseen 1 Tf ${numeral((100 * width) / codes.length)} Tz <${hexOf(codes.join(''), 2)}> Tj ET`;
    return `${start} ${unseen}\n${letters.path}${letters.path && 'f'} Q\n`;
  }

  #unseenFont(): string {
    const letters = [...this.#letters.keys()].slice(0, 256);
    if (letters.length === 0) return '';
    const pairs = letters.map(
      (letter, code) =>
        `1 beginbfchar <${hexOf(String.fromCharCode(code), 2)}> <${hexOf(letter, 4)}> endbfchar`,
    );
    const meanings = this.#addStream(
      '',
      `/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Unseen def /CMapType 2 def
1 begincodespacerange <00> <ff> endcodespacerange\n${pairs.join('\n')}
endcmap CMapName currentdict /CMap defineresource pop end end`,
    );
    const names = letters.map((_, code) => `/u${code}`);
    const blank = this.#addStream('', '1000 0 0 0 1000 800 d1');
    return `/Unseen << /Type /Font /Subtype /Type3 /FontBBox [0 0 1000 800] /FontMatrix [0.001 0 0 0.001 0 0]
/CharProcs << ${names.map((name) => `${name} ${blank}`).join(' ')} >> /Encoding << /Differences [0 ${names.join('')}] >>
/FirstChar 0 /LastChar ${letters.length - 1} /Widths [${'1000 '.repeat(letters.length)}] /ToUnicode ${meanings} >>`;
  }
}

export function writePdf(figure: Figure, lettering: Lettering = letteringByCanvas): Uint8Array<ArrayBuffer> {
  return new PdfWriter(lettering).write(figure);
}
