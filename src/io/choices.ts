import { stringFrom } from '../arguments.ts';
import { between, type Given, option, POSITIVE, SWITCH } from '../option-table.ts';
import { type FileReport, quote } from './file-report.ts';
import type { Unit } from './units.ts';

const NAME = option<string, string>(stringFrom);
const IN_STUDIO = { implies: { look: 'studio' } };
const LISTED_NAMES = 12;

export const CHOICE_OPTIONS = {
  /** One of the model's `variants`, whose materials it then has. */
  variant: NAME.flag('--variant <name>', "one of a glTF's sets of materials", IN_STUDIO),
  /** Poses the model as it is at this time of its animation, with skins and morph targets. Left out: at rest. */
  timeSeconds: between(0, Infinity).flag(
    '--time <seconds>',
    'pose the animation (default: at rest)',
    IN_STUDIO,
  ),
  /** One of the model's `animations`. Default: the first, with all later ones that move other things. */
  animationName: NAME.flag(
    '--animation-name <name>',
    'which animation (default: the first, and all that move other parts)',
  ),
  /** Which model of a zip archive is read: its path there, or the end of that. Default: the likeliest. */
  entry: NAME.flag('--entry <path>', 'which model of a zip archive (default: the likeliest)'),
  /** How far triangles may lie from a STEP or IGES surface, in the file's unit. Default: a thousandth of its size. */
  tolerance: POSITIVE.flag(
    '--tolerance <length>',
    "how far triangles may lie from a STEP or IGES surface (default: 1/1000 of the model's size)",
  ),
  /** Shades an OBJ that has no normals by its `s` statements, in place of the crease angle. Default: false. */
  smoothingGroups: SWITCH.flag('--smoothing-groups', 'shade an OBJ without normals by its smoothing groups'),
  /** In a browser, the folder that has the two files of occt-import-js's `dist`. Default: that in node_modules. */
  occtUrl: NAME,
};

/** Which of the things that a file offers is read. */
export interface Choices extends Given<typeof CHOICE_OPTIONS> {}

export interface ModelAnimation {
  name: string;
  durationSeconds: number;
}

/** What a file offers beside its parts. What it lacks is left out. */
export interface Offers {
  /** What a length of 1 is: metres in a glTF, and what a 3MF, STEP or IGES file declares. */
  unit?: Unit;
  /** The names of its sets of materials. */
  variants?: string[];
  animations?: ModelAnimation[];
}

export function offersOf({ unit, variants, animations }: Offers): Offers {
  return {
    ...(unit && { unit }),
    ...(variants?.length && { variants }),
    ...(animations?.length && { animations }),
  };
}

export function listNames(names: string[]): string {
  return names.slice(0, LISTED_NAMES).join(', ') + (names.length > LISTED_NAMES ? ' and more' : '');
}

/** A file that offers nothing of the kind only gets a warning, since the choice may be meant for another. */
export function checkChoices(
  choices: Choices,
  { variants = [], animations = [] }: Offers,
  report: FileReport,
): void {
  const check = (noun: string, isAsked: boolean, wanted: string | undefined, names: string[]): void => {
    if (isAsked && names.length === 0) report.warn(`the file has no ${noun}`);
    if (wanted === undefined || names.length === 0 || names.includes(wanted)) return;
    throw report.error(`there is no ${noun} ${quote(wanted)}; the file has ${listNames(names.map(quote))}`);
  };
  const { variant, timeSeconds, animationName } = choices;
  check('variant', variant !== undefined, variant, variants);
  check(
    'animation',
    (timeSeconds ?? animationName) !== undefined,
    animationName,
    animations.map(({ name }) => name),
  );
}
