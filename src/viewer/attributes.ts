// The element's attributes: the command's flags, and those that a page knows from <model-viewer>.

import { badArgument, describe } from '../arguments.ts';
import { SHEET_FLAGS } from '../drawing/sheet-flags.ts';
import { ZminError } from '../errors.ts';
import {
  between,
  choice,
  type Given,
  Malformed,
  namesOf,
  option,
  type Row,
  SWITCH,
  type Table,
  unchecked,
} from '../option-table.ts';
import { CAMERA_FLAGS, LOOK_FLAGS, READING_FLAGS } from '../render/options/flags.ts';
import { parsePlane } from '../viewing/clip-options.ts';
import { planeFrom } from '../viewing/matrix.ts';
import { parseAngle, parseOrbit, parseTriple } from './camera-orbit.ts';

function parseSection(text: string): number[] {
  if (text.includes(';')) throw new Malformed('Expected one plane.');
  return parsePlane(text);
}

export const TOOLS = [
  'file',
  'parts',
  'view',
  'style',
  'section',
  'measure',
  'animation',
  'reset',
  'fullscreen',
  'help',
] as const;
export type Tool = (typeof TOOLS)[number];

function parseTools(text: string): Tool[] {
  const tools = text === 'none' ? [] : (text.split(/[\s,]+/) as Tool[]);
  if (tools.every((tool) => TOOLS.includes(tool))) return tools;
  throw new Malformed(`Expected none, or some of ${TOOLS.join(' ')}.`);
}

/** From `spin/{0000..0023}.webp`, the address of each picture. */
function parseFrames(text: string): string[] {
  const [range, first, last] = /\{(\d{1,4})\.\.(\d{1,4})\}/.exec(text) ?? [];
  if (!range || Number(last) < Number(first))
    throw new Malformed('Expected an address with a range, such as spin/{0000..0023}.webp.');
  return Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) =>
    text.replace(range, `${Number(first) + i}`.padStart(first.length, '0')),
  );
}

function attribute<Value extends Table[string]>(name: string, row: Value): Value {
  return row.flag(`--${name}`, 'only an attribute');
}

/** With any of these, the viewer is a part of someone's page: it loads late, rests off screen, and has smooth edges. */
const EMBEDDING = {
  poster: attribute('poster', unchecked()),
  turntable: attribute('turntable', unchecked(parseFrames)),
  alt: attribute('alt', unchecked()),
  loading: attribute('loading', choice(['auto', 'lazy', 'eager'])),
  touchAction: attribute('touch-action', choice(['none', 'pan-y'])),
  cameraControls: attribute('camera-controls', SWITCH),
  cameraOrbit: attribute('camera-orbit', unchecked(parseOrbit)),
  autoRotate: attribute('auto-rotate', SWITCH),
  tools: attribute('toolbar', unchecked(parseTools)),
};

/** Other names for flags, each of which wins over its other name. */
const SYNONYMS = {
  cameraTarget: 'target',
  fieldOfView: 'fov',
  environmentImage: 'environment',
  variantName: 'variant',
} as const;

const SETTINGS = {
  ...EMBEDDING,
  autoRotateDelay: attribute('auto-rotate-delay', between(0, 2 ** 30)),
  rotationPerSecond: attribute('rotation-per-second', unchecked(parseAngle)),
  cameraTarget: attribute(
    'camera-target',
    unchecked((text) => (/^(auto\s*)+$/.test(text) ? undefined : parseTriple(text))),
  ),
  fieldOfView: attribute(
    'field-of-view',
    unchecked((text, name) =>
      text === 'auto' ? undefined : CAMERA_FLAGS.fov.parse(`${parseAngle(text)}`, name),
    ),
  ),
  environmentImage: attribute(
    'environment-image',
    unchecked((text) => (text === 'neutral' ? undefined : text)),
  ),
  variantName: READING_FLAGS.variant.flag('--variant-name', 'only an attribute', {
    implies: { look: 'studio' },
  }),
  ...SHEET_FLAGS,
  ...CAMERA_FLAGS,
  ...LOOK_FLAGS,
  ...READING_FLAGS,
  occtUrl: attribute('occt-url', READING_FLAGS.occtUrl),
  /** The plane that the section panel moves. It clips, after those of `clip`. */
  section: attribute('section', option<number[], unknown>(planeFrom, parseSection)),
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

export function isEmbedded(settings: Settings): boolean {
  return namesOf(EMBEDDING).some((name) => name in settings);
}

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
  for (const [other, name] of Object.entries(SYNONYMS))
    if (settings[other] !== undefined) settings[name] ??= settings[other];
  for (const { name, attribute, conflicts, implies } of ATTRIBUTES.filter(({ name }) => name in settings)) {
    for (const other in implies) settings[other] ??= implies[other];
    const rival = conflicts?.find((other) => other in settings);
    if (!rival) continue;
    problem ??= badArgument(`give ${attributeOf(rival)} or ${attribute}, not both`);
    delete settings[name];
  }
  return { settings, problem };
}
