import { InvalidArgumentError, Option } from 'commander';
import { Malformed } from '../render/options/text/values.ts';

/** A flag with a value. `parse` is given the flag's name, and its earlier value if it is repeated. */
export function parsedOption<Value>(
  flags: string,
  description: string,
  parse: (text: string, name: string, earlier?: Value) => Value,
): Option {
  const option = new Option(flags, description);
  return option.argParser<Value>((text, earlier) => {
    try {
      return parse(text, `--${option.name()}`, earlier);
    } catch (error) {
      throw error instanceof Malformed ? new InvalidArgumentError(error.message) : error;
    }
  });
}
