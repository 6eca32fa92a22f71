/**
 * What went wrong, for programs to branch on:
 * - `argument`: a value passed to zmin is impossible.
 * - `file`: a model cannot be found or read.
 * - `limit`: the work does not fit the device, or a stated limit.
 * - `device`: there is no WebGPU, or the device failed.
 */
export type ErrorKind = 'argument' | 'file' | 'limit' | 'device';

/**
 * Every error that zmin raises on purpose. The message is one line that names the cause.
 *
 * @example
 * const model = await loadModel('part.stl').catch((error) => {
 *   if (!(error instanceof ZminError && error.kind === 'file')) throw error;
 *   console.warn(error.message);
 * });
 */
export class ZminError extends Error {
  override readonly name = 'ZminError';
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
  }
}
