// What draws for the command: a browser here or elsewhere, or Dawn in a process of our own.

import { ZminError } from '../errors.ts';
import { BakedFiles } from './baked-models.ts';
import { connectBrowser } from './connect-browser.ts';
import { hasDawn, openDawn } from './dawn-backend.ts';
import { findBrowser } from './find-browser.ts';
import { launchOffscreenBrowser, reasonOf } from './launch-browser.ts';
import { ownTemporaryFolder } from './leaving.ts';
import { linkOverLoopback, linkOverPlaywright, type PageLink } from './page-links.ts';
import type { RenderFlags } from './render-flags.ts';

export interface Backend {
  link: PageLink;
  baked: BakedFiles;
  close(): Promise<void>;
}

function rejectAsBrowserFailure(cause: Error): never {
  throw new ZminError('device', `the browser failed: ${reasonOf(cause)}`, { cause });
}

/** `warn` hears that it draws in software. */
export async function openBackend(
  { backend, connect, adapter }: RenderFlags,
  warn: (note: string) => void,
): Promise<Backend> {
  const baked = new BakedFiles();
  if (backend === 'node' || (!backend && !connect && hasDawn() && !(await findBrowser())))
    return { ...(await openDawn({ adapter, warn }, baked)), baked };

  if (!connect) ownTemporaryFolder();
  const browser = await (connect
    ? connectBrowser(connect, { adapter, warn })
    : launchOffscreenBrowser({ adapter, warn }));
  const close = (): Promise<void> => browser.close().catch(() => {});
  const link = await browser
    .newPage()
    .then((page) => (connect ? linkOverPlaywright : linkOverLoopback)(page, baked))
    .catch((cause) => close().then(() => rejectAsBrowserFailure(cause)));
  return { link: (request) => link(request).catch(rejectAsBrowserFailure), baked, close };
}
