import { type ErrorKind, ZminError } from '../errors.ts';

export const DIFFERS = 1;
export const BAD_INPUT = 2;
const NO_DEVICE = 3;
/** EX_SOFTWARE of sysexits.h: a fault of zmin's own. */
const INTERNAL_ERROR = 70;

const STATUS_OF_KIND: Record<ErrorKind, number> = {
  argument: BAD_INPUT,
  file: BAD_INPUT,
  limit: BAD_INPUT,
  device: NO_DEVICE,
};

export function exitStatusOf(error: unknown): number {
  return error instanceof ZminError ? STATUS_OF_KIND[error.kind] : INTERNAL_ERROR;
}
