// Which of an archive's files is the model.

import { listNames } from '../choices.ts';
import { quotePath } from '../file-report.ts';
import { fileSet, LITTER, type Member } from '../files/file-set.ts';
import { looseName } from '../files/reference-paths.ts';
import { extensionOf, formatNames, rankOf } from '../formats.ts';
import type { InputFile } from '../input/input-file.ts';
import { optionName } from '../limits.ts';
import { ModelFile } from '../model-file.ts';
import { listEntries } from './list-entries.ts';

export const NOT_IN_ARCHIVE = 'it is not in the archive';

/** Models that are not read, for saying what an archive has instead. */
const OTHER_MODELS = /\.(fbx|blend|dae|3ds|max|usd[acz]?|skp|sldprt|sldasm|c4d|m[ab]|x3d|wrl|rar|7z)$/i;

/** A 3MF is an archive too: a package with relationships, whose content is models. */
export function is3mf(entries: Member[]): boolean {
  const has = (pattern: RegExp): boolean => entries.some(({ path }) => pattern.test(path));
  return has(/^3D\/[^/]+\.model$/i) || (has(/^_rels\/\.rels$/i) && has(/\.model$|^3D\//i));
}

/** With the entries of each inner archive in its place, so that a model there finds textures anywhere. */
async function flattened(members: Member[], archive: ModelFile): Promise<Member[]> {
  const lists: Member[][] = [];
  for (const member of members) {
    if (LITTER.test(member.path)) continue;
    if (extensionOf(member.path) !== 'zip') {
      lists.push([member]);
      continue;
    }
    const inner = new ModelFile(fileSet([member], NOT_IN_ARCHIVE)[0], archive.reading);
    const list = async (): Promise<Member[]> =>
      flattened(await listEntries(await inner.readAll(), inner, `${member.path}/`), inner);
    // An archive that holds nothing else has no better error than that of the one within.
    lists.push(members.length === 1 ? await list() : ((await archive.optional(list)) ?? []));
  }
  return lists.flat();
}

/** The chosen one, or else of the fullest format the largest. */
export async function modelInArchive(entries: Member[], archive: ModelFile): Promise<InputFile> {
  const { report, choices, limits } = archive;
  const members = await flattened(entries, archive);
  const inputs = fileSet(members, NOT_IN_ARCHIVE);
  const files = members.map(({ path }, i) => ({ path, input: inputs[i] }));
  const models = files
    .filter(({ path }) => rankOf(path) >= 0)
    .sort((a, b) => rankOf(a.path) - rankOf(b.path) || (b.input.byteCount ?? 0) - (a.input.byteCount ?? 0));
  const listed = (some: { path: string }[]): string => listNames(some.map(({ path }) => quotePath(path)));

  if (choices.entry !== undefined) {
    const wanted = looseName(choices.entry);
    const chosen =
      files.find(({ path }) => path === choices.entry) ??
      files.find(({ path }) => looseName(`/${path}`).endsWith(`/${wanted}`));
    if (chosen) return chosen.input;
    const offer = models.length > 0 ? `; its models are ${listed(models)}` : '';
    throw report.error(`the archive has no ${quotePath(choices.entry)}${offer}`);
  }
  const [taken, ...others] = models;
  if (others.length > 0) {
    const advice = `${optionName(limits, 'entry')} chooses another: ${listed(others)}`;
    report.warn(`took ${quotePath(taken.path)} of the archive's ${models.length} models; ${advice}`);
  }
  if (taken || files.length === 1) return (taken ?? files[0]).input;
  const strangers = files.filter(({ path }) => OTHER_MODELS.test(path));
  const instead = strangers.length > 0 ? `, only ${listed(strangers)}` : '';
  throw report.error(`the archive has no ${formatNames('or')} model${instead}`);
}
