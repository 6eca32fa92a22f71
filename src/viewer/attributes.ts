// The element's attributes, which are the command's flags.

import { badArgument, describe, oneOf } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import { CAP_MODES, HIDDEN_MODES } from '../render/options/drawing-options.ts';
import { CULL_MODES, STYLES } from '../render/options/render-options.ts';
import type { CameraFlags, LookFlags } from '../render/options/text/picture.ts';
import { hyphenated, type ReadingFlags } from '../render/options/text/reading.ts';
import {
  Malformed,
  type Parser,
  parseAmount,
  parseBackground,
  parseCreaseAngle,
  parseFog,
  parseFov,
  parseLodError,
  parseNumber,
  parsePlanes,
  parsePositive,
  parseSize,
  parseVector,
} from '../render/options/text/values.ts';
import { directionFrom } from '../viewing/matrix.ts';
import { STANDARD_VIEWS } from '../viewing/standard-views.ts';

export interface Settings extends Partial<CameraFlags & LookFlags>, ReadingFlags {
  /** The plane that the section panel moves. It clips, after those of `clip`. */
  section?: number[];
}

export type SettingName = keyof Settings;
/** Settings as they are written in attributes and in the URL. */
export type Texts = ReadonlyMap<SettingName, string>;

/** HTML has its own meaning for `style` and `hidden`. */
const RENAMED: Record<string, string> = { style: 'draw-style', hidden: 'hidden-lines' };

function choiceOf<Choice extends string>(choices: readonly Choice[]): Parser<Choice> {
  return (text, name) => oneOf(text as Choice, choices, name);
}

/** On if present, as in HTML. The URL and some frameworks also need a way to say off. */
function parseSwitch(text: string): boolean {
  return text !== 'false';
}

function parseDirection(text: string, name: string): number[] {
  const vector = parseVector(text);
  directionFrom(vector, name);
  return vector;
}

function parsePlane(text: string, name: string): number[] {
  const [plane, ...others] = parsePlanes(text, name);
  if (others.length > 0) throw new Malformed('Expected one plane.');
  return plane;
}

/** Its type sees to it that no flag is added to the command without an attribute. */
const PARSERS: { [Name in SettingName]-?: Parser<Settings[Name]> } = {
  size: parseSize,
  eye: parseVector,
  target: parseVector,
  up: parseDirection,
  view: choiceOf(STANDARD_VIEWS),
  fov: parseFov,
  orthoHeight: parsePositive,
  near: parseNumber,
  far: parseNumber,
  style: choiceOf(STYLES),
  cull: choiceOf(CULL_MODES),
  clip: parsePlanes,
  cutaway: parsePlanes,
  section: parsePlane,
  cap: parseSwitch,
  capFill: choiceOf(CAP_MODES),
  featureEdges: parseSwitch,
  hidden: choiceOf(HIDDEN_MODES),
  creaseAngle: parseCreaseAngle,
  samples: choiceOf(['1', '4']),
  fog: parseFog,
  background: parseBackground,
  lodError: parseLodError,
  allowExternal: parseSwitch,
  maxBytes: parseAmount,
  maxDepth: parseAmount,
  maxParts: parseAmount,
};

export function attributeOf(name: string): string {
  return RENAMED[name] ?? hyphenated(name);
}

export const SETTINGS_BY_ATTRIBUTE: ReadonlyMap<string, SettingName> = new Map(
  Object.keys(PARSERS).map((name) => [attributeOf(name), name as SettingName]),
);

/** Throws a `ZminError` that names the value, if it cannot be read. */
export function parseNamed<Value>(parse: Parser<Value>, text: string, name: string): Value {
  try {
    return parse(text.trim(), name);
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    throw badArgument(`${name}=${describe(text)} is invalid. ${error.message}`);
  }
}

/** An empty text leaves a setting out, unless it is a switch. So does a bad one, and the first is reported. */
export function readSettings(texts: Texts): { settings: Settings; problem?: ZminError } {
  const settings: Record<string, unknown> = {};
  let problem: ZminError | undefined;
  for (const [name, text] of texts) {
    const parse: Parser<unknown> = PARSERS[name];
    if (text.trim() === '' && parse !== parseSwitch) continue;
    try {
      settings[name] = parseNamed(parse, text, attributeOf(name));
    } catch (error) {
      if (!(error instanceof ZminError)) throw error;
      problem ??= error;
    }
  }
  if ('fov' in settings && 'orthoHeight' in settings) {
    problem ??= badArgument('give fov for a perspective or ortho-height for a parallel projection, not both');
    delete settings.orthoHeight;
  }
  if ('capFill' in settings) settings.cap ??= true;
  return { settings, problem };
}
