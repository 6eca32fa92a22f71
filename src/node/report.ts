/** Writes one line to standard error. Names and contents of files get no say over the terminal. */
export function report(message: string): void {
  process.stderr.write(`zmin: ${message.trim().replace(/\p{Cc}+/gu, ' ')}\n`);
}
