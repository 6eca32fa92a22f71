import { ZminError } from '../errors.ts';

/** Where a reader is, for messages. */
export interface Locator {
  /** For example "line 12" or "byte 340". */
  readonly place: string;
}

/** The first message of each kind, and how many there were. */
export type Warnings = Map<string, { message: string; count: number }>;

const LONGEST_QUOTE = 40;
const LONGEST_PATH = 100;
const MAX_WARNINGS = 100;

/** Words the errors of one file, and gathers its warnings, one of each kind. */
export class FileReport {
  readonly name: string;
  private readonly warnings: Warnings;

  constructor(name: string, warnings: Warnings) {
    this.name = printable(name);
    this.warnings = warnings;
  }

  error(cause: string, at?: Locator, options?: ErrorOptions): ZminError {
    return new ZminError('file', this.sentence(cause, at), options);
  }

  /** Keeps the first warning of a kind and counts the rest. A cause that varies needs a fixed `kind`. */
  warn(cause: string, at?: Locator, kind: string = cause): void {
    const key = `${this.name}\n${kind}`;
    const earlier = this.warnings.get(key);
    if (earlier) earlier.count++;
    else this.warnings.set(key, { message: this.sentence(cause, at), count: 1 });
  }

  /** Keeps as a warning an error that the model can do without. */
  downgrade({ message }: ZminError): void {
    this.warnings.set(message, { message, count: 1 });
  }

  private sentence(cause: string, at?: Locator): string {
    return at ? `${this.name}, ${at.place}: ${cause}` : `${this.name}: ${cause}`;
  }
}

export function listWarnings(warnings: Warnings): string[] {
  const lines = Array.from(warnings.values(), ({ message, count }) =>
    count === 1 ? message : `${message} (and ${count - 1} more)`,
  );
  const surplus = lines.length - MAX_WARNINGS;
  return surplus > 0 ? [...lines.slice(0, MAX_WARNINGS), `there are ${surplus} more warnings`] : lines;
}

/** As `quote`, but it keeps the end, where a file's name is. */
export function quotePath(path: string): string {
  return `"${path.length > LONGEST_PATH ? '...' : ''}${printable(path.slice(-LONGEST_PATH))}"`;
}

/** A file's own text, made short and safe to print. */
export function quote(text: string): string {
  return `"${printable(text.slice(0, LONGEST_QUOTE))}${text.length > LONGEST_QUOTE ? '...' : ''}"`;
}

/** Whatever could break a line or steer a terminal. */
export const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '?');
}
