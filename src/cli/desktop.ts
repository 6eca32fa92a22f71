// Showing a page to the user.

import { spawn } from 'node:child_process';
import type { Adapter } from './browser-flags.ts';
import { launchBrowser } from './launch-browser.ts';
import { ownTemporaryFolder } from './leaving.ts';
import { report } from './report.ts';

export function hasDisplay(): boolean {
  const { CI, DISPLAY, SSH_CONNECTION, WAYLAND_DISPLAY } = process.env;
  const hasOwnDesktop = process.platform === 'darwin' || process.platform === 'win32';
  return hasOwnDesktop ? !CI && !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

function openerOf(url: string): string[] {
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler', url];
  return [process.platform === 'darwin' ? 'open' : 'xdg-open', url];
}

/** The browser is the user's, and outlives this process. */
export function openInUsersBrowser(url: string): void {
  const [program, ...args] = openerOf(url);
  const warn = (): void => report(`warning: ${program} could not open a browser; open the address yourself`);
  spawn(program, args, { detached: true, stdio: 'ignore' })
    .on('error', warn)
    .on('exit', (status) => status && warn())
    .unref();
}

/** In a browser of our own launching, which has WebGPU switched on. Resolves when its window is closed. */
export async function showInOwnBrowser(url: string, adapter: Adapter): Promise<void> {
  ownTemporaryFolder();
  const browser = await launchBrowser({
    adapter,
    headless: false,
    warn: (note) => report(`warning: ${note}`),
  });
  try {
    const page = await browser.newPage({ viewport: null });
    const closed = new Promise((done) => page.once('close', done));
    await page.goto(url, { waitUntil: 'commit' });
    await closed;
  } finally {
    await browser.close();
  }
}
