import { type ErrorKind, ZminError } from '../../errors.ts';

/** An error as plain data: leaving a page or a thread would strip a `ZminError` of its kind. */
export interface Failure {
  kind: ErrorKind;
  message: string;
}

export function toFailure(error: unknown, kindIfForeign: ErrorKind): Failure {
  return {
    kind: error instanceof ZminError ? error.kind : kindIfForeign,
    message: error instanceof Error ? error.message : String(error),
  };
}

export function toError({ kind, message }: Failure): ZminError {
  return new ZminError(kind, message);
}
