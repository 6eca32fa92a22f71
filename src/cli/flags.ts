// Makes the flags of a verb from tables of options.

import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { FILE_TYPES } from '../io/formats.ts';
import {
  choice,
  type Defaulted,
  type Given,
  Malformed,
  type Row,
  type Table,
  unchecked,
} from '../option-table.ts';
import { ADAPTERS } from './browser-flags.ts';

export const MODEL_FORMATS = `${FILE_TYPES}, gzipped or not: a path or a URL`;

export const ADAPTER = choice(ADAPTERS)
  .default('auto')
  .flag('--adapter <kind>', 'what draws; auto is the GPU if there is one');

/** Tables by their headings in the help, which leaves out one called `hidden`. */
type Groups = Record<string, Table>;

type Filled<Rows extends Table> = Given<Rows> & Required<Pick<Given<Rows>, Defaulted<Rows>>>;

/** What a verb's action is given: the values of all groups in one object. */
export type Flags<Of extends Groups> = {
  [Heading in keyof Of]: (flags: Filled<Of[Heading]>) => void;
}[keyof Of] extends (flags: infer All) => void
  ? All
  : never;

/** `what` is what the message calls the file, such as "The picture is a PNG". */
export function pathOf(extension: string, what: string, others: string[] = []): Row<string> {
  return unchecked((path) => {
    if (['', extension, ...others].includes(extname(path).toLowerCase())) return path;
    throw new Malformed(`${what}, so its name should end in ${[extension, ...others].join(' or ')}.`);
  });
}

function optionOf(name: string, row: Table[string]): Option | undefined {
  if (!row.text) return undefined;
  const { usage, help, shownDefault, conflicts = [], implies, separator, isRequired = false } = row.text;
  const option = new Option(usage, help).default(row.defaultValue, shownDefault).conflicts(conflicts);
  if (implies) option.implies(implies);
  // The value goes under the option's name in the API, which may be longer than the flag's.
  option.attributeName = () => name;
  if (!option.required) return option;

  const choices = row.choices?.map(String);
  let texts: string[] = [];
  option.argChoices = choices;
  return option.makeOptionMandatory(isRequired).argParser((text) => {
    texts = separator ? [...texts, text] : [text];
    try {
      if (choices && !choices.includes(text))
        throw new Malformed(`Allowed choices are ${choices.join(', ')}.`);
      return row.parse(texts.join(separator), `--${option.name()}`);
    } catch (error) {
      throw error instanceof Malformed ? new InvalidArgumentError(error.message) : error;
    }
  });
}

export function withFlags(command: Command, groups: Groups): Command {
  for (const [heading, table] of Object.entries(groups)) {
    for (const [name, row] of Object.entries(table)) {
      const option = optionOf(name, row);
      if (option) command.addOption(option.helpGroup(`${heading}:`).hideHelp(heading === 'hidden'));
    }
  }
  return command;
}
