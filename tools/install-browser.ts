import { existsSync } from 'node:fs';
import { findBrowser } from '../src/cli/find-browser.ts';
import { ZminError } from '../src/errors.ts';
import { scriptOf, succeeds } from './programs.ts';

function installWithApt(): void {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return;
  console.error("Found no browser: installing Debian's chromium");
  // One dead source makes the update fail, though the others may well have the package.
  succeeds('apt-get', ['update']);
  succeeds('apt-get', ['install', '--yes', 'chromium'], {
    DEBIAN_FRONTEND: 'noninteractive',
  });
}

function installWithPlaywright(): void {
  console.error("Found no browser: downloading Playwright's Chromium");
  const systemLibraries = process.getuid?.() === 0 ? ['--with-deps'] : [];
  const install = ['install', '--no-shell', ...systemLibraries, 'chromium'];
  succeeds(process.execPath, [scriptOf('playwright-core'), ...install]);
}

/** Makes sure that there is a browser for `findBrowser` to find. */
export default async function installBrowser(): Promise<void> {
  if (!(await findBrowser())) installWithApt();
  if (!(await findBrowser())) installWithPlaywright();
  if (!(await findBrowser())) {
    throw new ZminError(
      'device',
      'could not install a browser: install Chrome, Chromium or Edge, or name one in ZMIN_BROWSER',
    );
  }
}
