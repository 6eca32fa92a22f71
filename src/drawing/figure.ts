// A drawing as plain shapes, which each writer turns into its format. x runs to the right, and y down.

import type { Unit } from '../io/units.ts';
import type { Rgba } from '../scene/color.ts';
import type { Circle } from './arcs.ts';
import type { Polyline } from './polylines.ts';

export type Point = [x: number, y: number];

export interface Ink {
  color: Rgba;
  width: number;
  /** The lengths of dashes and gaps in turn. */
  dashes?: number[];
}

export type Shape =
  /** A side with a bulge is an arc. The bulge is the tangent of a quarter of its sweep, from x towards y. */
  | { kind: 'line'; points: Polyline; bulges?: number[] }
  | ({ kind: 'circle' } & Circle)
  /** It is filled by the nonzero rule. */
  | { kind: 'area'; loops: Polyline[]; color: Rgba }
  | Text;

export interface Text {
  kind: 'text';
  text: string;
  /** On the baseline. */
  x: number;
  y: number;
  size: number;
  color: Rgba;
  isCentred?: boolean;
  /** It then reads upwards. */
  isTurned?: boolean;
  name?: string;
}

export type Layer =
  'VISIBLE' | 'TANGENT' | 'HIDDEN' | 'CUT' | 'HATCH' | 'CENTRE' | 'DIMENSIONS' | 'SECTION-LINE' | 'FRAME';

/** What a group leaves out, it has from the group above. */
export interface Group {
  kind: 'group';
  /** What a program finds it by. */
  name?: string;
  layer?: Layer;
  object?: { id: number; name: string | undefined };
  /** Of its lines. With `flat` ends their corners are still round. */
  ends?: 'sharp' | 'flat' | 'round';
  ink?: Ink;
  /** Within `box`, which is x, y, width and height, nothing of it shows inside the loops. */
  mask?: { box: number[]; loops: Polyline[] };
  children: (Group | Shape)[];
}

export interface Figure {
  width: number;
  height: number;
  /** Without one, its lengths are pixels. */
  paper?: {
    /** A length on the paper over the true one. */
    scale: number;
    unit: Unit;
  };
  background: Rgba;
  title: string | undefined;
  groups: Group[];
}

export function group(fields: Omit<Group, 'kind' | 'children'>, children: Group['children']): Group {
  return { kind: 'group', ...fields, children };
}

export function line(...points: Point[]): Shape {
  return { kind: 'line', points: points.flat() };
}

export function rectangle(left: number, top: number, right: number, bottom: number): Shape {
  return line([left, top], [right, top], [right, bottom], [left, bottom], [left, top]);
}

/** The circle of a side that has a bulge, and the angles of its start and its sweep. */
export function arcOfSide(
  [ax, ay, bx, by]: number[],
  bulge: number,
): Circle & { start: number; sweep: number } {
  const offset = (1 / bulge - bulge) / 4;
  const [x, y] = [(ax + bx) / 2 - offset * (by - ay), (ay + by) / 2 + offset * (bx - ax)];
  return {
    x,
    y,
    radius: Math.hypot(ax - x, ay - y),
    start: Math.atan2(ay - y, ax - x),
    sweep: 4 * Math.atan(bulge),
  };
}

export function numeral(value: number): string {
  return String(Math.round(value * 1000) / 1000);
}

/** About how wide a text is in a sans-serif, in units of its size. */
export function widthOf(text: string): number {
  const kinds: [RegExp, number][] = [
    [/\p{M}/u, 0],
    [/[ .,:Iijl]/, 0.28],
    [/[-()rtf]/, 0.33],
    [/[MWØmw]/, 0.83],
    [/\p{Lu}/u, 0.69],
    [/[^\u2e80-\u{10ffff}]/u, 0.56],
  ];
  return Array.from(text).reduce(
    (sum, letter) => sum + (kinds.find(([kind]) => kind.test(letter))?.[1] ?? 1),
    0,
  );
}
