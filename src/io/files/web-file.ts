import { type InputFile, Unreachable } from '../input/input-file.ts';
import { type Access, refusal } from './access.ts';
import { guessesFor, tidied } from './reference-paths.ts';

/** As many as `fetch` follows. */
const MAX_REDIRECTS = 20;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

function send(url: string | URL, { stop }: Access, options?: RequestInit): Promise<Response> {
  return fetch(url, { ...options, signal: stop }).catch((cause: Error) => {
    throw new Unreachable(`the request failed (${cause.message})`, { cause });
  });
}

async function successful(response: Response): Promise<Response> {
  if (response.ok) return response;
  await response.body?.cancel();
  throw new Unreachable(`the server answered ${response.status} ${response.statusText}`.trim());
}

/**
 * A browser hides where a redirect leads. It can hold a request to the page's own origin. For a model from
 * elsewhere, all that can be done is to follow, and to leave an answer from a third server unread.
 */
async function followHiddenRedirect(url: URL, access: Access): Promise<Response | undefined> {
  if (url.origin === location.origin)
    return send(url, access, { mode: 'same-origin' }).catch(() => undefined);
  const response = await send(url, access);
  if (new URL(response.url).origin === url.origin) return response;
  await response.body?.cancel();
  return undefined;
}

/** Resolves to nothing if a redirect leads to another origin. */
async function sendWithinOrigin(url: URL, access: Access, redirects = 0): Promise<Response | undefined> {
  const response = await send(url, access, { redirect: 'manual' });
  if (response.type === 'opaqueredirect') return followHiddenRedirect(url, access);
  const target = REDIRECT_STATUSES.includes(response.status) ? response.headers.get('location') : null;
  if (target === null || !URL.canParse(target, url)) return response;
  await response.body?.cancel();
  if (redirects === MAX_REDIRECTS) throw new Unreachable(`it redirects more than ${MAX_REDIRECTS} times`);
  const next = new URL(target, url);
  return next.origin === url.origin ? sendWithinOrigin(next, access, redirects + 1) : undefined;
}

async function requestReferenced(url: URL, access: Access): Promise<Response> {
  const response = await (access.limits.allowExternal ? send : sendWithinOrigin)(url, access);
  if (!response) throw refusal('it redirects to another server', access);
  // Servers of single-page apps answer a request for any missing file with their page.
  if (!(await successful(response)).headers.get('content-type')?.startsWith('text/html')) return response;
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
      const response = await successful(await send(url, access));
      base = /^https?:/.test(response.url) ? response.url : undefined;
      return fileOf(response, name, access).open();
    },
    ranges: async (warn) => new (await import('./web-ranges.ts')).WebRanges(url, access.limits, warn),
    find: (reference) => findOnWeb(reference, base, access),
  };
}
