const ERASE_LINE = '\r\x1b[K';

let shownProgress = '';

/** Names and contents of files get no say over the terminal. */
function plain(message: string): string {
  return message.trim().replace(/\p{Cc}+/gu, ' ');
}

/** Replaces the line of progress, which only a terminal gets. The empty text removes it. */
export function showProgress(text: string): void {
  const { stderr, env } = process;
  if (!stderr.isTTY || env.TERM === 'dumb' || text === shownProgress) return;
  shownProgress = text;
  // A line that wrapped could not be erased. Its end is what changes.
  stderr.write(ERASE_LINE + plain(text).slice(1 - (stderr.columns || 80)));
}

/** Writes one line to standard error. */
export function report(message: string): void {
  showProgress('');
  process.stderr.write(`zmin: ${plain(message)}\n`);
}
