/** The smallest module: the magic number and the version. */
const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

/** For the message of whatever cannot do without. */
export const NEEDS_WEBASSEMBLY =
  "needs WebAssembly, which cannot run here: a Content-Security-Policy must have 'wasm-unsafe-eval' in script-src";

let canRun: boolean | undefined;

/** Only trying shows what a policy forbids. The browser reports each refusal, so this tries once. */
export function canRunWebAssembly(): boolean {
  try {
    canRun ??= Boolean(new WebAssembly.Module(EMPTY_MODULE));
  } catch {
    canRun = false;
  }
  return canRun;
}
