import { ZminError } from './errors.ts';

/** Checks of what callers pass in. Each message names the parameter and its value. */

export function badArgument(message: string): ZminError {
  return new ZminError('argument', message);
}

export function describe(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

export function finite(value: unknown, name: string): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) {
    throw badArgument(`${name} must be a finite number, not ${describe(value)}`);
  }
  return value;
}

export function positive(value: unknown, name: string): number {
  const number = finite(value, name);
  if (number <= 0) throw badArgument(`${name} must be greater than 0, not ${number}`);
  return number;
}

export function within(value: unknown, least: number, greatest: number, name: string): number {
  const number = finite(value, name);
  if (number < least || number > greatest) {
    const range = greatest === Infinity ? `at least ${least}` : `from ${least} to ${greatest}`;
    throw badArgument(`${name} must be ${range}, not ${number}`);
  }
  return number;
}

export function ascending(low: number, high: number, lowName: string, highName: string): void {
  if (!(low < high)) throw badArgument(`${lowName} (${low}) must be less than ${highName} (${high})`);
}

export function oneOf<Choice extends string | number>(
  value: Choice,
  choices: readonly Choice[],
  name: string,
): Choice {
  if (!choices.includes(value)) {
    throw badArgument(`${name} must be one of ${choices.join(', ')}, not ${describe(value)}`);
  }
  return value;
}

/** A copy of a vector or matrix. */
export function finiteNumbers(values: ArrayLike<number>, length: number, name: string): number[] {
  if (values?.length !== length) {
    throw badArgument(`${name} must have ${length} numbers, not ${values?.length ?? describe(values)}`);
  }
  const copy = new Array<number>(length);
  for (let i = 0; i < length; i++) {
    copy[i] = Number.isFinite(values[i]) ? values[i] : finite(values[i], `${name}[${i}]`);
  }
  return copy;
}

export function finiteArray(values: ArrayLike<number>, length: number, name: string): Float64Array {
  return new Float64Array(finiteNumbers(values, length, name));
}

export function trueOrFalse(value: unknown, name: string): boolean {
  if (typeof value !== 'boolean') throw badArgument(`${name} must be true or false, not ${describe(value)}`);
  return value;
}

export function stringFrom(value: unknown, name: string): string {
  if (typeof value !== 'string') throw badArgument(`${name} must be a string, not ${describe(value)}`);
  return value;
}

/** It may be left out. */
export function checkCallback(value: unknown, name: string): void {
  if (value !== undefined && typeof value !== 'function') {
    throw badArgument(`${name} must be a function, not ${describe(value)}`);
  }
}
