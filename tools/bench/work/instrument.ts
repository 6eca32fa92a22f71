// Rewrites a linked shader so that it counts its own work. The shaders that ship have no such code.

import type { ArrayInfo, StructInfo, TypeInfo } from 'wgsl_reflect';
import { storageVariablesOf } from '../../wgsl-plugin.ts';

/** The words of a shader's record. All are sums but the last, which is the most of any thread. */
export const COUNTS = ['triangles', 'samples', 'atomics', 'wordsRead', 'accessesOfOneThread'] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;

/** What a call of each of these functions stands for. */
const PROBES: { shader: RegExp; name: string; adds: Partial<Counts> }[] = [
  { shader: /^(raster-tiny|bin-small$|set-up-large)/, name: 'setUp', adds: { triangles: 1 } },
  { shader: /^raster-tiny/, name: 'coveredSamples', adds: { samples: 16 } },
  { shader: /^raster-(bins|spills)/, name: 'blockKeys', adds: { samples: 16 } },
];

function countingCode(record: number): string {
  const word = (name: keyof Counts): string =>
    `&workCounts[${record * COUNTS.length + COUNTS.indexOf(name)}]`;
  return `
    @group(1) @binding(0) var<storage, read_write> workCounts: array<atomic<u32>>;
    var<private> accessCount: u32;

    fn countPrimitives(triangles: u32, samples: u32) {
      atomicAdd(${word('triangles')}, triangles);
      atomicAdd(${word('samples')}, samples);
    }

    fn countAccess(atomics: u32, wordsRead: u32, index: u32) -> u32 {
      if atomics > 0 { atomicAdd(${word('atomics')}, atomics); }
      if wordsRead > 0 { atomicAdd(${word('wordsRead')}, wordsRead); }
      accessCount++;
      if accessCount > atomicLoad(${word('accessesOfOneThread')}) {
        atomicMax(${word('accessesOfOneThread')}, accessCount);
      }
      return index;
    }`;
}

function closingBracket(code: string, from: number): number {
  let at = from;
  for (let depth = 1; depth > 0; at++) depth += Number(code[at] === '[') - Number(code[at] === ']');
  return at - 1;
}

function memberOf(type: TypeInfo, name: string | undefined): TypeInfo {
  return (type as StructInfo).members?.find((member) => member.name === name)?.type ?? type;
}

/** The fields read of an element whose access stands between these two texts; nothing if it is read whole. */
function fieldsRead(before: string, after: string): string[] | undefined {
  const [, pointer] = /let (\w+) = &$/.exec(before) ?? [];
  if (!pointer) return /(?<=^\]\.)\w+/.exec(after) ?? undefined;
  const restOfFunction = after.slice(0, after.indexOf('\n}'));
  return [...new Set(restOfFunction.match(new RegExp(`(?<=[^&]\\b${pointer}\\.)\\w+\\b(?! = )`, 'g')))];
}

/** Passes the index of each access to a storage array through `countAccess`. */
function withCountedAccesses(code: string, types: Map<string, TypeInfo>): string {
  const names = [...types.keys()].join('|');
  const access = new RegExp(`(?:(atomic\\w+)\\(&|(?<![.\\w]))(${names})(?:\\.(\\w+))?\\[`).exec(code);
  if (!access) return code;
  const [opening, atomic, variable, array] = access;
  const start = access.index + opening.length;
  const end = closingBracket(code, start);
  const isAssigned = /^\](\.\w+)? =(?!=)/.test(code.slice(end));
  const fields = fieldsRead(code.slice(0, access.index), code.slice(end));

  const element = (memberOf(types.get(variable) as TypeInfo, array) as ArrayInfo).format;
  const isRead = atomic ? atomic === 'atomicLoad' : !isAssigned;
  const isAtomic = atomic !== undefined && !isRead && atomic !== 'atomicStore';
  const parts = fields?.map((field) => memberOf(element, field)) ?? [element];
  const words = isRead ? parts.reduce((sum, { size }) => sum + size / 4, 0) : 0;
  const index = withCountedAccesses(code.slice(start, end), types);
  const counted = `countAccess(${Number(isAtomic)}, ${words}, u32(${index}))`;
  return code.slice(0, start) + counted + withCountedAccesses(code.slice(end), types);
}

/** `record` is the shader's place in the buffer that it expects in group 1. */
export function instrument(label: string, code: string, record: number): string {
  const types = new Map(storageVariablesOf(code).map(({ name, type }) => [name, type]));
  let counted = types.size > 0 ? withCountedAccesses(code, types) : code;
  for (const { name, adds } of PROBES.filter(({ shader }) => shader.test(label))) {
    const header = new RegExp(`^fn ${name}\\(.*?\\{`, 'm');
    if (!header.test(counted)) throw new Error(`${label} has no function ${name} to count the calls of`);
    counted = counted.replace(header, `$& countPrimitives(${adds.triangles ?? 0}, ${adds.samples ?? 0});`);
  }
  return counted + countingCode(record);
}
