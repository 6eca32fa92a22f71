// How a path that an exporter wrote is matched to a file that exists.

const TEXTURE_FOLDER = 'textures';
const MAX_KEPT_FOLDERS = 3;

export function isAddress(reference: string): boolean {
  return /^[a-z][-+.a-z\d]+:\/\//i.test(reference) && !/^file:/i.test(reference);
}

/** Without quotes, and with forward slashes. */
export function tidied(reference: string): string {
  return reference
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .replace(/\\+/g, '/');
}

/** The path as it is written, then with its percent signs read as a URL's. */
export function spellingsOf(reference: string): string[] {
  const path = tidied(reference).replace(/^file:\/*(?=[a-z]:)|^file:(\/\/)?/i, '');
  try {
    return [...new Set([path, decodeURIComponent(path)])];
  } catch {
    return [path];
  }
}

/** Where a file may be whose path is one on its author's machine. None leads upwards. */
export function guessesFor(path: string): string[] {
  const steps = path
    .split('/')
    .filter((step) => !/^(\.{0,2}|[a-z]:)$/i.test(step))
    .slice(-1 - MAX_KEPT_FOLDERS);
  if (steps.length === 0) return [];
  return [...steps.map((_, first) => steps.slice(first).join('/')), `${TEXTURE_FOLDER}/${steps.at(-1)}`];
}

/** Equal for names that Windows or macOS would take for the same. */
export function looseName(name: string): string {
  return name.normalize().toLowerCase();
}
