// The element's attributes, which are the command's flags.

import { badArgument, describe } from '../arguments.ts';
import { ZminError } from '../errors.ts';

import { type Given, Malformed, namesOf, option, type Row, SWITCH, type Table } from '../option-table.ts';
import { CAMERA_FLAGS, LOOK_FLAGS, READING_FLAGS } from '../render/options/flags.ts';
import { parsePlane } from '../viewing/clip-options.ts';
import { planeFrom } from '../viewing/matrix.ts';

function parseSection(text: string): number[] {
  if (text.includes(';')) throw new Malformed('Expected one plane.');
  return parsePlane(text);
}

const SETTINGS = {
  ...CAMERA_FLAGS,
  ...LOOK_FLAGS,
  ...READING_FLAGS,
  occtUrl: READING_FLAGS.occtUrl.flag('--occt-url <folder>', 'only an attribute'),
  /** The plane that the section panel moves. It clips, after those of `clip`. */
  section: option<number[], unknown>(planeFrom, parseSection).flag(
    '--section <a,b,c,d>',
    'only an attribute',
  ),
};

export type Settings = Given<typeof SETTINGS> & { background?: string };
export type SettingName = keyof Settings;
/** Settings as they are written in attributes and in the URL. */
export type Texts = ReadonlyMap<SettingName, string>;

/** Each setting that has a flag, with the rules of its text. */
export const ATTRIBUTES = namesOf(SETTINGS).flatMap((name) => {
  const { text } = SETTINGS[name];
  return text ? { name, attribute: text.usage.replace(/^--| .*/g, ''), ...text } : [];
});

export function attributeOf(name: string): string {
  return ATTRIBUTES.find((each) => each.name === name)?.attribute ?? name;
}

/** Throws a `ZminError` that names the value, if it cannot be read. */
export function parseNamed<Value>(row: Row<Value, unknown, unknown>, text: string, name: string): Value {
  try {
    return row.parse(text.trim(), name);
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
    const row: Table[string] = SETTINGS[name];
    if (text.trim() === '' && row.parse !== SWITCH.parse) continue;
    try {
      settings[name] = parseNamed(row, text, attributeOf(name));
    } catch (error) {
      if (!(error instanceof ZminError)) throw error;
      problem ??= error;
    }
  }
  for (const { name, attribute, conflicts, implies } of ATTRIBUTES.filter(({ name }) => name in settings)) {
    for (const other in implies) settings[other] ??= implies[other];
    const rival = conflicts?.find((other) => other in settings);
    if (!rival) continue;
    problem ??= badArgument(`give ${attributeOf(rival)} or ${attribute}, not both`);
    delete settings[name];
  }
  return { settings, problem };
}
