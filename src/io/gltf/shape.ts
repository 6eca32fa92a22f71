// A small language for the shape of JSON, which gives both a check and a type.

import { quote } from '../file-report.ts';

/** A value at `place`, such as "nodes[2].mesh", is not as it must be. */
export class Misshapen extends Error {
  readonly place: string;

  constructor(place: string, cause: string) {
    super(cause);
    this.place = place;
  }
}

type Json = Record<string, unknown>;

/** Returns a copy that has only what the shape names. `root` is the whole document. */
export type Shape<Value> = (value: unknown, place: string, root: Json) => Value;

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function shapeOf<Value>(expected: string, fits: (value: unknown) => boolean): Shape<Value> {
  return (value, place) => {
    if (fits(value)) return value as Value;
    if (value === undefined) throw new Misshapen(place, `this is missing, and must be ${expected}`);
    const kind = Array.isArray(value)
      ? `a list of ${value.length}`
      : isObject(value)
        ? 'an object'
        : undefined;
    const found = kind ?? (typeof value === 'string' ? quote(value) : String(value));
    throw new Misshapen(place, `this must be ${expected}, not ${found}`);
  };
}

export const text = shapeOf<string>('text', (value) => typeof value === 'string');
export const flag = shapeOf<boolean>('true or false', (value) => typeof value === 'boolean');
export const real = shapeOf<number>('a finite number', Number.isFinite);
export const whole = shapeOf<number>(
  'a whole number',
  (value) => Number.isInteger(value) && Number(value) >= 0,
);
const anyList = shapeOf<unknown[]>('a list', Array.isArray);
const anyObject = shapeOf<Json>('an object', isObject);

/** Whatever stands where a name should, no model is refused for it. */
export const label: Shape<string> = (value) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

export function choice<const Value>(...choices: Value[]): Shape<Value> {
  return shapeOf(`one of ${choices.join(', ')}`, (value) => choices.includes(value as Value));
}

export function vector(length: number): Shape<number[]> {
  const list = shapeOf(
    `${length} finite numbers`,
    (value) => Array.isArray(value) && value.length === length,
  );
  return (value, place, root) => listOf(real)(list(value, place, root), place, root);
}

/** A place in one of the document's lists. */
export function indexIn(list: string): Shape<number> {
  return (value, place, root) => {
    const index = whole(value, place, root);
    const items = root[list];
    const count = Array.isArray(items) ? items.length : 0;
    if (index < count) return index;
    throw new Misshapen(place, `this names ${list}[${index}], but the file has ${count}, numbered from 0`);
  };
}

/** Writers put null for what they leave out. */
export function or<Value, const Fallback>(shape: Shape<Value>, fallback: Fallback): Shape<Value | Fallback> {
  return (value, place, root) =>
    value === undefined || value === null ? fallback : shape(value, place, root);
}

export function maybe<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return or(shape, undefined);
}

/** Left out, it is empty. */
export function listOf<Item>(item: Shape<Item>): Shape<Item[]> {
  return (value, place, root) =>
    anyList(value ?? [], place, root).map((each, at) => item(each, `${place}[${at}]`, root));
}

/** Values by upper-case name. Names that begin with an underscore are an application's own, and go. */
export function tableOf<Item>(item: Shape<Item>): Shape<Record<string, Item>> {
  return (value, place, root) =>
    Object.fromEntries(
      Object.entries(anyObject(value ?? {}, place, root))
        .filter(([name]) => /^[A-Z]\w{0,20}$/.test(name))
        .map(([name, each]) => [name, item(each, `${place}.${name}`, root)]),
    );
}

/** Left out, it is as if it were empty. */
export function objectOf<Fields extends Record<string, Shape<unknown>>>(
  fields: Fields,
): Shape<{ [Name in keyof Fields]: ReturnType<Fields[Name]> }> {
  const entries = Object.entries(fields);
  return (value, place, root) => {
    const given = anyObject(value ?? {}, place, root);
    const checked: Json = {};
    for (const [name, shape] of entries)
      checked[name] = shape(given[name], place ? `${place}.${name}` : name, root);
    return checked as { [Name in keyof Fields]: ReturnType<Fields[Name]> };
  };
}
