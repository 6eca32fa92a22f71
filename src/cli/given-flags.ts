// The flags of a command as they were typed, to be handed on to the element or to another command.

import type { Command } from 'commander';
import { ATTRIBUTES } from '../viewer/attributes.ts';

export interface GivenFlag {
  /** Its option's name in the API. */
  name: string;
  flag: string;
  /** A switch has none. */
  text: string | undefined;
}

/** The list fills up as the command's line is parsed. */
export function recordFlags(command: Command): GivenFlag[] {
  const given: GivenFlag[] = [];
  for (const option of command.options)
    command.on(`option:${option.name()}`, (text?: string) =>
      given.push({ name: option.attributeName(), flag: option.long ?? '', text }),
    );
  return given;
}

export function attributesOf(given: GivenFlag[]): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const { name, text = '' } of given) {
    const setting = ATTRIBUTES.find((each) => each.name === name);
    if (!setting) continue;
    const { attribute, separator } = setting;
    attributes[attribute] =
      separator && attribute in attributes ? attributes[attribute] + separator + text : text;
  }
  return attributes;
}

export function argumentsOf(given: GivenFlag[]): string[] {
  return given.map(({ flag, text }) => (text === undefined ? flag : `${flag}=${text}`));
}
