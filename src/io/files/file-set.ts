// Files that can name only each other: those of a drop, or the entries of an archive.

import { type InputFile, Unreachable } from '../input/input-file.ts';
import { isAddress, looseName, spellingsOf } from './reference-paths.ts';

/** What macOS and version control leave in a folder. */
export const LITTER = /(^|\/)(\.[^/.][^/]*|__MACOSX)(\/|$)/;

export interface Member {
  path: string;
  /** What else the path may be, where its encoding is not known. */
  aliases?: string[];
  file: Omit<InputFile, 'find'>;
}

export function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps;
}

/** A tree of the paths, read from their ends. */
interface Ending {
  /** The first whose path ends so, and the first whose path is just that. */
  first?: Member;
  whole?: Member;
  longer?: Map<string, Ending>;
}

/** Returns a function that finds the member at a path, or else the one whose path ends most like it. */
function indexOf(members: Member[]): (wanted: string) => { member: Member; isSame: boolean } | undefined {
  const exact = new Map(members.toReversed().map((member) => [member.path, member]));
  const root: Ending = {};
  const add = (member: Member, path: string): void => {
    let ending = root;
    for (const step of looseName(path).split('/').reverse()) {
      ending.longer ??= new Map();
      const next = ending.longer.get(step) ?? { first: member };
      ending.longer.set(step, next);
      ending = next;
    }
    ending.whole ??= member;
  };
  for (const member of members) add(member, member.path);
  for (const member of members) for (const alias of member.aliases ?? []) add(member, alias);

  return (wanted) => {
    const steps = looseName(wanted).split('/');
    let ending = root;
    for (
      let next = ending.longer?.get(steps.at(-1) ?? '');
      next;
      next = next.longer?.get(steps.at(-1) ?? '')
    ) {
      ending = next;
      steps.pop();
    }
    const member = exact.get(wanted) ?? ending.whole ?? ending.first;
    return member && { member, isSame: steps.length === 0 && ending.whole !== undefined };
  };
}

/** `absence` says why a file that is not among them cannot be had. Without `findAddress`, none is fetched. */
export function fileSet(
  members: Member[],
  absence: string,
  findAddress?: (address: string) => Promise<InputFile>,
): InputFile[] {
  let closestTo: ReturnType<typeof indexOf> | undefined;
  const inputOf = ({ path, file }: Member): InputFile => ({
    ...file,
    async find(reference) {
      if (findAddress && isAddress(reference)) return findAddress(reference);
      closestTo ??= indexOf(members);
      for (const spelling of spellingsOf(reference)) {
        const start = file.nesting && spelling.startsWith('/') ? '' : `${path}/..`;
        const found = closestTo(stepsOf(`${start}/${spelling}`).join('/'));
        // Files that were picked without their folders match by name alone, and that is no guess.
        if (found)
          return { ...inputOf(found.member), isGuess: found.member.path.includes('/') && !found.isSame };
      }
      throw new Unreachable(absence);
    },
  });
  return members.map(inputOf);
}
