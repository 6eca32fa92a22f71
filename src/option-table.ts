// An option is declared once, as a row of a table. Its TypeScript type, its default, its check, its flag and its
// attribute all come from that row, and editors show the row's doc comment.

import { badArgument, describe, finite, oneOf, positive, trueOrFalse, within } from './arguments.ts';
import { checkOptions } from './option-names.ts';

/** It throws, or returns the value in the form that the code behind needs. Messages call the option `name`. */
type Check<Value, Setting> = (value: Value, name: string) => Setting;

/** What else there is to say of an option as text, in a flag or an attribute. */
interface TextRules {
  /** Default: the flag's name. */
  attribute?: string;
  /** The rows that cannot be given with this one. */
  conflicts?: string[];
  /** What other rows then are, unless they are given too. */
  implies?: Record<string, unknown>;
  /** Joins the texts of a flag that is repeated. Without it, the last one counts. */
  separator?: string;
  /** What the help says in place of the default. */
  shownDefault?: string;
  isRequired?: boolean;
}

/** Callers give a `Value`, and the code behind gets a `Setting`. */
export interface Row<Value, Setting = Value, Default = undefined> {
  check(value: Value, name: string): Setting;
  /** Reads the text of a flag or an attribute. */
  parse(text: string, name: string): Value;
  choices?: readonly Value[];
  defaultValue: Default;
  text?: TextRules & { usage: string; help: string };
  default<const Fixed extends Value>(value: Fixed): Row<Value, Setting, Fixed>;
  /** Offers the option in the command and the viewer too. `usage` is such as `--fog <start,end>` or `--cap`. */
  flag(usage: string, help: string, rules?: TextRules): this;
}

export type Table = Record<string, Row<unknown, unknown, unknown>>;

/** What callers may give. */
export type Given<Rows extends Table> = { [Name in keyof Rows]?: Parameters<Rows[Name]['check']>[0] };

/** What that is once checked. Only an option without a default may be undefined. */
export type Checked<Rows extends Table> = {
  [Name in keyof Rows]: ReturnType<Rows[Name]['check']> | Extract<Rows[Name]['defaultValue'], undefined>;
};

export type Defaulted<Rows extends Table> = {
  [Name in keyof Rows]: undefined extends Rows[Name]['defaultValue'] ? never : Name;
}[keyof Rows];

export function namesOf<Rows extends Table>(table: Rows): (keyof Rows & string)[] {
  return Object.keys(table);
}

export function defaultsOf<Rows extends Table>(
  table: Rows,
): { readonly [Name in Defaulted<Rows>]: Rows[Name]['defaultValue'] } {
  const defaults = Object.entries(table).map(([name, row]) => [name, row.defaultValue]);
  return Object.freeze(Object.fromEntries(defaults.filter(([, value]) => value !== undefined)));
}

export function checkedValue(row: Table[string], given: unknown, name: string): unknown {
  const value = given ?? row.defaultValue;
  return value === undefined ? undefined : row.check(value, name);
}

/** Checks the options that are in the table, and fills in defaults. Messages put `prefix` before a name. */
export function checked<Rows extends Table>(table: Rows, options: Given<Rows>, prefix = ''): Checked<Rows> {
  const settings: Record<string, unknown> = {};
  for (const name in table) settings[name] = checkedValue(table[name], options[name], prefix + name);
  return settings as Checked<Rows>;
}

/** Says what was expected in place of a text. Whoever catches it adds where the text was. */
export class Malformed extends Error {}

export function parseNumbers(text: string, count: number, expected: string): number[] {
  const values = text.split(',').map((item) => (item.trim() === '' ? Number.NaN : Number(item)));
  if (values.length !== count || !values.every(Number.isFinite)) throw new Malformed(`Expected ${expected}.`);
  return values;
}

/** A text is checked as soon as it is read, so that a message names the flag or the attribute. */
export function option<Value, Setting>(
  check: Check<Value, Setting>,
  read: Check<string, NoInfer<Value>> = (text) => text as Value,
): Row<Value, Setting> {
  return {
    check,
    parse(text, name) {
      const value = read(text, name);
      check(value, name);
      return value;
    },
    defaultValue: undefined,
    default(defaultValue) {
      return { ...this, defaultValue } as never;
    },
    flag(usage, help, rules) {
      return { ...this, text: { usage, help, ...rules } };
    },
  };
}

/** For a value that is checked as it is read, or where it is used. */
export function unchecked<Value = string>(read?: Check<string, Value>): Row<Value> {
  return option((value: Value) => value, read);
}

export function number(check: Check<number, number>): Row<number> {
  return option(check, (text) => parseNumbers(text, 1, 'a number')[0]);
}

export function between(least: number, greatest: number): Row<number> {
  return number((value, name) => within(value, least, greatest, name));
}

export const FINITE = number(finite);
export const POSITIVE = number(positive);
/** As text it is on if present, as in HTML. A URL and some frameworks also need a way to say off. */
export const SWITCH = option<boolean, boolean>(trueOrFalse, (text) => text !== 'false');

export function choice<const Value extends string | number>(choices: readonly Value[]): Row<Value> {
  const read = (text: string): Value => choices.find((each) => String(each) === text) ?? (text as Value);
  return { ...option((value: Value, name) => oneOf(value, choices, name), read), choices };
}

export function listOf<Value, Setting>(check: Check<Value, Setting>): Row<readonly Value[], Setting[]> {
  return option((list, name) => {
    if (!Array.isArray(list)) throw badArgument(`${name} must be a list, not ${describe(list)}`);
    return Array.from(list, (value, i) => check(value, `${name}[${i}]`));
  });
}

/** An object whose own fields are options. */
export function fieldsOf<Rows extends Table>(table: Rows): Row<Given<Rows>, Checked<Rows>> {
  return option((fields, name) => {
    checkOptions<Record<string, unknown>, string>(fields, namesOf(table), name);
    return checked(table, fields, `${name}.`);
  });
}

/** Lets a falsy value stand for none, as in `fog: isFoggy && fog`. */
export function orNone<Value, Setting>(row: Row<Value, Setting>): Row<Value, Setting | undefined> {
  return option((value, name) => (value ? row.check(value, name) : undefined), row.parse);
}

/** Fields that may be switched off, or on with their defaults. */
export function orSwitch<Value, Setting>(
  fields: Row<Value, Setting>,
): Row<Value | boolean, Setting | undefined> {
  return orNone(option((value, name) => fields.check((value === true ? {} : value) as Value, name)));
}
