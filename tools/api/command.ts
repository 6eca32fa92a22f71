import { type Command, Help, type Option } from 'commander';
import { program } from '../../src/cli/program.ts';

/** Commander keeps these without declaring them. */
interface Rules {
  conflictsWith: string[];
  implied?: Record<string, unknown>;
}

function lineOf(option: Option): string {
  const { conflictsWith, implied } = option as Option & Rules;
  const notes = [
    new Help().optionDescription(option),
    option.mandatory && '[required]',
    conflictsWith.length > 0 && `[not with ${conflictsWith.join(', ')}]`,
    implied && `[implies ${Object.keys(implied).join(', ')}]`,
  ];
  return `${option.flags}: ${notes.filter(Boolean).join(' ')}`;
}

function sectionOf(command: Command): string {
  const flags = command.options.toSorted((a, b) => (a.name() < b.name() ? -1 : 1)).map(lineOf);
  return [`## \`${new Help().commandUsage(command)}\``, '', '```', ...flags, '```', ''].join('\n');
}

/** Every flag of every verb, those that the help leaves out too, with its choices and its default. */
export function commandReport(): string {
  const zmin = program();
  return [zmin, ...zmin.commands].map(sectionOf).join('\n');
}
