// Checks of JSON values, which combine into the check of a document and give its type.

import { type FileReport, quote } from './file-report.ts';

/** A value at `place`, such as "nodes[2].mesh", is not as it must be. */
export class InvalidValue extends Error {
  readonly place: string;

  constructor(place: string, cause: string) {
    super(cause);
    this.place = place;
  }
}

type Json = Record<string, unknown>;

/** Returns a copy that has only what the check names. `root` is the whole document. */
export type Check<Value> = (value: unknown, place: string, root: Json) => Value;

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function checkOf<Value>(expected: string, fits: (value: unknown) => boolean): Check<Value> {
  return (value, place) => {
    if (fits(value)) return value as Value;
    if (value === undefined) throw new InvalidValue(place, `this is missing, and must be ${expected}`);
    const kind = Array.isArray(value)
      ? `a list of ${value.length}`
      : isObject(value)
        ? 'an object'
        : undefined;
    const found = kind ?? (typeof value === 'string' ? quote(value) : String(value));
    throw new InvalidValue(place, `this must be ${expected}, not ${found}`);
  };
}

export const text = checkOf<string>('text', (value) => typeof value === 'string');
export const flag = checkOf<boolean>('true or false', (value) => typeof value === 'boolean');
export const real = checkOf<number>('a finite number', Number.isFinite);
export const whole = checkOf<number>(
  'a whole number',
  (value) => Number.isInteger(value) && Number(value) >= 0,
);
const anyList = checkOf<unknown[]>('a list', Array.isArray);
const anyObject = checkOf<Json>('an object', isObject);

/** Whatever stands where a name should, no model is refused for it. */
export const label: Check<string> = (value) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

export function choice<const Value>(...choices: Value[]): Check<Value> {
  return checkOf(`one of ${choices.join(', ')}`, (value) => choices.includes(value as Value));
}

export function vector(length: number): Check<number[]> {
  const list = checkOf(
    `${length} finite numbers`,
    (value) => Array.isArray(value) && value.length === length,
  );
  return (value, place, root) => listOf(real)(list(value, place, root), place, root);
}

/** A place in one of the document's lists. */
export function indexIn(list: string): Check<number> {
  return (value, place, root) => {
    const index = whole(value, place, root);
    const items = root[list];
    const count = Array.isArray(items) ? items.length : 0;
    if (index < count) return index;
    throw new InvalidValue(place, `this names ${list}[${index}], but the file has ${count}, numbered from 0`);
  };
}

/** Writers put null for what they leave out. */
export function or<Value, const Fallback>(check: Check<Value>, fallback: Fallback): Check<Value | Fallback> {
  return (value, place, root) =>
    value === undefined || value === null ? fallback : check(value, place, root);
}

export function maybe<Value>(check: Check<Value>): Check<Value | undefined> {
  return or(check, undefined);
}

/** Left out, it is empty. */
export function listOf<Item>(item: Check<Item>): Check<Item[]> {
  return (value, place, root) =>
    anyList(value ?? [], place, root).map((each, at) => item(each, `${place}[${at}]`, root));
}

/** Values by upper-case name. Names that begin with an underscore are an application's own, and go. */
export function tableOf<Item>(item: Check<Item>): Check<Record<string, Item>> {
  return (value, place, root) => {
    const given = anyObject(value ?? {}, place, root);
    const table: Record<string, Item> = {};
    for (const name in given)
      if (/^[A-Z]\w{0,20}$/.test(name)) table[name] = item(given[name], `${place}.${name}`, root);
    return table;
  };
}

/** Left out, it is as if it were empty. */
export function objectOf<Fields extends Record<string, Check<unknown>>>(
  fields: Fields,
): Check<{ [Name in keyof Fields]: ReturnType<Fields[Name]> }> {
  type Checked = { [Name in keyof Fields]: ReturnType<Fields[Name]> };
  const entries = Object.entries(fields);
  const checkFields: Check<Checked> = (value, place, root) => {
    const given = anyObject(value, place, root);
    const checked: Json = {};
    for (const [name, check] of entries)
      checked[name] = check(given[name], place ? `${place}.${name}` : name, root);
    return checked as Checked;
  };
  // Each of a million nodes may leave out the same object, so they share one.
  let leftOut: Checked | undefined;
  return (value, place, root) => {
    if (value !== undefined) return checkFields(value ?? {}, place, root);
    leftOut ??= checkFields({}, place, root);
    return leftOut;
  };
}

/** For what a model can do without. It is checked when it is asked for, and a fault is then only a warning. */
export function dispensable<Value>(check: Check<Value>): Check<(report: FileReport) => Value | undefined> {
  return (value, place, root) => (report) => {
    try {
      return check(value, place, root);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      report.warn(`ignored ${place.replace(/.*\./, '')}: ${error.message}`, error);
      return undefined;
    }
  };
}
