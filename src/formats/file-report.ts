import { ZminError } from '../errors.ts';

/** Where a reader is, for messages. */
export interface Locator {
  /** For example "line 12" or "byte 340". */
  readonly place: string;
}

const LONGEST_QUOTE = 40;

/** Words the errors of one file, and gathers its warnings, one of each kind. */
export class FileReport {
  private readonly name: string;
  private readonly kinds = new Map<string, { message: string; count: number }>();

  constructor(name: string) {
    this.name = printable(name);
  }

  error(cause: string, at?: Locator, options?: ErrorOptions): ZminError {
    return new ZminError('file', this.sentence(cause, at), options);
  }

  /** Keeps the first warning of a kind and counts the rest. A cause that varies needs a fixed `kind`. */
  warn(cause: string, at?: Locator, kind: string = cause): void {
    const earlier = this.kinds.get(kind);
    if (earlier) earlier.count++;
    else this.kinds.set(kind, { message: this.sentence(cause, at), count: 1 });
  }

  get warnings(): string[] {
    return Array.from(this.kinds.values(), ({ message, count }) =>
      count === 1 ? message : `${message} (and ${count - 1} more)`,
    );
  }

  private sentence(cause: string, at?: Locator): string {
    return at ? `${this.name}, ${at.place}: ${cause}` : `${this.name}: ${cause}`;
  }
}

/** A file's own text, made short and safe to print. */
export function quote(text: string): string {
  return `"${printable(text.slice(0, LONGEST_QUOTE))}${text.length > LONGEST_QUOTE ? '...' : ''}"`;
}

/** Replaces whatever could break a line or steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, '?');
}
