import { stringFrom } from '../arguments.ts';
import { between, type Given, option } from '../option-table.ts';
import { type FileReport, quote } from './file-report.ts';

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
};

/** Which of the things that a file offers is read. */
export interface Choices extends Given<typeof CHOICE_OPTIONS> {}

export interface ModelAnimation {
  name: string;
  durationSeconds: number;
}

/** What a file offers. An empty list is left out. */
export interface Offers {
  /** The names of its sets of materials. */
  variants?: string[];
  animations?: ModelAnimation[];
}

export function offersOf({ variants, animations }: Offers): Offers {
  return { ...(variants?.length && { variants }), ...(animations?.length && { animations }) };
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
    const listed =
      names.slice(0, LISTED_NAMES).map(quote).join(', ') + (names.length > LISTED_NAMES ? ' and more' : '');
    throw report.error(`there is no ${noun} ${quote(wanted)}; the file has ${listed}`);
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
