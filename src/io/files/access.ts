import { type Content, Unreachable } from '../input/input-file.ts';
import { type Limits, optionName } from '../limits.ts';

/** What the files of one model share, wherever they are. */
export interface Access {
  limits: Limits;
  /** Ends every request. */
  stop: AbortSignal;
  onDiskFile?: (path: string) => void;
  /** Makes the stream that a reader gets. `byteCount` is 0 if it is not known. */
  deliver(content: Content, name: string, byteCount: number): Content;
}

export const NO_SUCH_FILE = 'there is no such file';

export function refusal(reason: string, { limits }: Access): Unreachable {
  return new Unreachable(`${reason}; ${optionName(limits, 'allowExternal')} allows that`);
}
