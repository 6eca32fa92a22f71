// A misspelt name would be ignored in silence. So options may hold only names that are known, and data, which
// often carries more, may hold none that is a slip for a name that it lacks.

import { badArgument, describe } from './arguments.ts';

type NameOf<Options> = Options extends unknown ? keyof Options & string : never;

/** A list that lacks a name does not compile. */
type AllNames<Options, Name> = readonly Name[] &
  ([NameOf<Options>] extends [Name] ? unknown : { lacks: Exclude<NameOf<Options>, Name> });

/** One letter is wrong, missing or extra, or two are swapped. Case does not count. */
function isSlip(key: string, name: string): boolean {
  let [a, b] = [key.toLowerCase(), name.toLowerCase()];
  while (a && a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)];
  while (a && a.at(-1) === b.at(-1)) [a, b] = [a.slice(0, -1), b.slice(0, -1)];
  return Math.max(a.length, b.length) <= 1 || (a.length === 2 && b === a[1] + a[0]);
}

function adviceOn(key: string, names: readonly string[]): string {
  const meant = names.filter((name) => isSlip(key, name) || name.startsWith(key));
  return meant.length > 0 ? `did you mean ${meant.join(' or ')}?` : `it takes ${names.join(', ')}`;
}

function checkObject(value: unknown, owner: string): asserts value is Record<string, unknown> {
  const isList = typeof value === 'object' && value !== null && 'length' in value;
  if (typeof value === 'object' && value !== null && !isList) return;
  throw badArgument(`${owner} takes an object with named fields, not ${isList ? 'a list' : describe(value)}`);
}

/** `owner` is what messages call the function, or the option that these belong to. They leave out `unlisted`. */
export function checkOptions<Options, const Name extends NameOf<Options>>(
  options: Options,
  names: AllNames<Options, Name>,
  owner: string,
  unlisted: readonly string[] = [],
): void {
  const known: readonly string[] = names;
  checkObject(options, owner);
  for (const key of Object.keys(options)) {
    if (known.includes(key) || unlisted.includes(key) || options[key] === undefined) continue;
    const listed = known.filter((name) => !unlisted.includes(name));
    throw badArgument(`${owner} has no option ${describe(key)}: ${adviceOn(key, listed)}`);
  }
}

/** That is no slip: the object that holds a mesh's arrays may well have a `color` of its own. */
function isSingularOf(key: string, name: string): boolean {
  return name === `${key}s` && !key.endsWith('s');
}

/** For data, of which `names` are the fields whose absence would go unnoticed. */
export function checkSpelling<Data>(data: Data, names: readonly NameOf<Data>[], owner: string): void {
  const known: readonly string[] = names;
  checkObject(data, owner);
  for (const key of Object.keys(data)) {
    if (known.includes(key) || data[key] === undefined) continue;
    const meant = known.find(
      (name) => data[name] === undefined && !isSingularOf(key, name) && isSlip(key, name),
    );
    if (meant) throw badArgument(`${owner} has no field ${describe(key)}: did you mean ${meant}?`);
  }
}

/**
 * What `render` takes. Raycasts let these pass, and lie in a layer that cannot import the tables of
 * src/render/options. The compiler holds the list to those.
 */
// biome-ignore format: The names are grouped by table.
export const RENDER_NAMES = [
  'views', 'samples',
  'look', 'environment', 'environmentRotationDegrees', 'showEnvironment', 'exposure', 'toneMapping', 'passes', 'ground',
  'worldUp',
  'camera', 'background', 'viewport', 'scissor', 'colorMask', 'within', 'overlay', 'layers',
  'style', 'featureEdges', 'shading', 'lodError', 'lodScope', 'lineColor', 'lineWidthPixels', 'pointSizePixels',
  'highlightColor', 'fog', 'depthCue', 'cullingTests', 'cullingCamera', 'colorBy',
  'cull', 'frontFace', 'clipPlanes', 'cutaway',
  'studioLight', 'headlight', 'ambient', 'lights',
  'creaseAngleDegrees', 'lines', 'hidden', 'hiddenLines', 'cap', 'hatch',
] as const;

/** What shares some options with `render` lets the rest pass, so that one object can serve both. */
export function otherRenderNames(shared: readonly string[]): string[] {
  return RENDER_NAMES.filter((name) => !shared.includes(name));
}
