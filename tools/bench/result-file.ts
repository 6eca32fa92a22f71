// Reads a saved result. Anyone may have sent it, so every field is checked.

import { FAMILIES } from '../../demos/benchmark/contender.ts';
import { FORMAT, type Results } from '../../demos/benchmark/results.ts';
import { ZminError } from '../../src/errors.ts';
import { readUserFile } from './user-files.ts';

/** Says what is wrong with the value at that path, if anything is. */
type Check = (value: unknown, path: string) => string | undefined;

function rule(wanted: string, holds: (value: unknown) => boolean): Check {
  return (value, path) => (holds(value) ? undefined : `${path} must be ${wanted}`);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function optional(check: Check): Check {
  return (value, path) => (value === undefined ? undefined : check(value, path));
}

function listOf(check: Check, least = 0): Check {
  return (value, path) => {
    if (!Array.isArray(value)) return `${path} must be a list`;
    if (value.length < least) return `${path} must not be empty`;
    return value.map((item, i) => check(item, `${path}[${i}]`)).find(Boolean);
  };
}

function fields(checks: Record<string, Check>): Check {
  return (value, path) => {
    if (!isObject(value)) return `${path} must be an object`;
    return Object.entries(checks)
      .map(([name, check]) => check(value[name], path ? `${path}.${name}` : name))
      .find(Boolean);
  };
}

const isAmount = (value: unknown): boolean => Number.isFinite(value) && Number(value) >= 0;
const text = rule('text', (value) => typeof value === 'string');
const flag = rule('true or false', (value) => typeof value === 'boolean');
const amount = rule('a number, 0 or more', isAmount);
const positive = rule('a number above 0', (value) => isAmount(value) && value !== 0);

const measurement = fields({
  contender: text,
  family: rule(`one of ${FAMILIES.join(', ')}`, (value) => FAMILIES.some((family) => family === value)),
  scene: text,
  frameMilliseconds: listOf(positive, 1),
  meshMilliseconds: amount,
  startMilliseconds: amount,
  differingPixels: amount,
  pictureHash: text,
  passMilliseconds: optional(
    rule('numbers by name', (value) => isObject(value) && Object.values(value).every(Number.isFinite)),
  ),
  comparison: optional(
    fields({ reference: text, coverageShiftPixels: amount, shadingShiftPixels: amount, isSame: flag }),
  ),
});

const results = fields({
  date: text,
  browser: text,
  adapter: fields({ name: text, isSoftware: flag }),
  has64BitAtomics: flag,
  size: fields({ width: positive, height: positive }),
  idChecks: listOf(fields({ picture: text, atomics: text, checkedPixels: amount, wrongPixels: amount })),
  scenes: listOf(
    fields({
      scene: text,
      trianglePixels: optional(positive),
      triangles: amount,
      goals: listOf(fields({ contender: optional(text), scene: optional(text), speedup: positive })),
      measurements: listOf(measurement),
    }),
  ),
  failures: listOf(text),
  findings: listOf(fields({ title: text, note: text, head: listOf(text), rows: listOf(listOf(text)) })),
});

export function parseResults(json: string, name: string): Results {
  const refusal = (reason: string): ZminError =>
    new ZminError('file', `${name} is not a result of the benchmark: ${reason}`);
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch {
    throw refusal('it is not JSON');
  }
  if (!isObject(parsed) || parsed.format !== FORMAT) throw refusal(`its format must be "${FORMAT}"`);
  const fault = results(parsed, '');
  if (fault) throw refusal(fault);
  return parsed as unknown as Results;
}

export async function readResults(path: string): Promise<Results> {
  return parseResults(String(await readUserFile(path)), path);
}
