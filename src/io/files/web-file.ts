import { type InputFile, Unreachable } from '../input/input-file.ts';
import { type Access, refusal } from './access.ts';
import { guessesFor, tidied } from './reference-paths.ts';

async function request(url: string | URL, { stop }: Access): Promise<Response> {
  const response = await fetch(url, { signal: stop }).catch((cause: Error) => {
    throw new Unreachable(`the request failed (${cause.message})`, { cause });
  });
  if (response.ok) return response;
  await response.body?.cancel();
  throw new Unreachable(`the server answered ${response.status} ${response.statusText}`.trim());
}

/** Servers of single-page apps answer a request for any missing file with their page. */
async function requestReferenced(url: URL, access: Access): Promise<Response> {
  const response = await request(url, access);
  if (!response.headers.get('content-type')?.startsWith('text/html')) return response;
  await response.body?.cancel();
  throw new Unreachable('the server answered with a web page');
}

function fileOf(response: Response, name: string, access: Access): InputFile {
  const { headers, body } = response;
  const byteCount = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  return {
    name,
    open: async () => access.deliver(body ?? new Uint8Array(), name, byteCount),
    find: (reference) => findOnWeb(reference, response.url, access),
  };
}

/** Follows a reference from the address `base`, or from nowhere. */
export async function findOnWeb(
  reference: string,
  base: string | undefined,
  access: Access,
): Promise<InputFile> {
  const path = tidied(reference).replaceAll('#', '%23');
  const guesses = /^https?:/i.test(path)
    ? []
    : guessesFor(path).flatMap((guess) => [guess, guess.toLowerCase()]);
  const tried = new Set<string>();
  let firstFailure: unknown;
  for (const [index, candidate] of [path, ...guesses].entries()) {
    const url = URL.canParse(candidate, base) ? new URL(candidate, base) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || tried.has(url.href)) continue;
    tried.add(url.href);
    try {
      if (!access.limits.allowExternal && (base === undefined || url.origin !== new URL(base).origin)) {
        throw refusal(base === undefined ? 'it is a network address' : 'it is on another server', access);
      }
      return { ...fileOf(await requestReferenced(url, access), url.href, access), isGuess: index > 0 };
    } catch (failure) {
      firstFailure ??= failure;
    }
  }
  throw firstFailure ?? new Unreachable('it has no address that can be fetched');
}

export function webFile(url: string | URL, name: string, access: Access): InputFile {
  let base: string | undefined;
  return {
    name,
    async open() {
      const response = await request(url, access);
      base = /^https?:/.test(response.url) ? response.url : undefined;
      return fileOf(response, name, access).open();
    },
    find: (reference) => findOnWeb(reference, base, access),
  };
}
