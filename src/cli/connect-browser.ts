import type { Browser } from 'playwright-core';
import { ZminError } from '../errors.ts';
import { type AdapterKind, browserFlags } from './browser-flags.ts';
import { chooseAdapter, ifItHas, type LaunchOptions, reasonOf } from './launch-browser.ts';

const CONNECT_MILLISECONDS = 60_000;
const USUAL_BROWSERS = [
  { channel: 'chromium' },
  { channel: 'chrome' },
  { executablePath: '/usr/bin/chromium' },
];
const NO_SUCH_BROWSER = /doesn't exist|is not found/;
const ADVICE = 'start it as "playwright run-server --unsafe", which lets zmin give the browser its flags';

/** Messages leave out the rest of the address, which often holds a token. */
function nameOf(endpoint: string): string {
  return `the Playwright server at ${new URL(endpoint).host}`;
}

async function connect(endpoint: string, kind: AdapterKind): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  const named = process.env.ZMIN_BROWSER;
  for (const browser of named ? [{ executablePath: named }] : USUAL_BROWSERS) {
    const launchOptions = { ...browser, headless: true, args: browserFlags(kind, true, 'linux') };
    const headers = { 'x-playwright-launch-options': JSON.stringify(launchOptions) };
    try {
      return await chromium.connect(endpoint, { headers, timeout: CONNECT_MILLISECONDS });
    } catch (cause) {
      const { message } = cause as Error;
      if (NO_SUCH_BROWSER.test(message)) continue;
      const versions = message.match(/(server|client) version: v[\d.]+/g)?.join(', ');
      const reason = (versions ?? reasonOf(cause as Error)).replace(/wss?:\/\/\S+ ?/g, '');
      throw new ZminError('device', `cannot connect to ${nameOf(endpoint)}: ${reason}`, { cause });
    }
  }
  const missing = named ? `no browser at ${named}` : 'no Chrome or Chromium';
  throw new ZminError('device', `${nameOf(endpoint)} found ${missing}: install one there, and ${ADVICE}`);
}

/** As `launchBrowser`, on the Playwright server at a `ws:` or `wss:` address. */
export function connectBrowser(endpoint: string, options: LaunchOptions): Promise<Browser> {
  // A server may ignore the flags, or have started its browser already, so even software is checked.
  const open = async (kind: AdapterKind): Promise<Browser | undefined> =>
    ifItHas(kind, await connect(endpoint, kind));
  return chooseAdapter(
    options,
    () => open('hardware'),
    async () => {
      const browser = await open('software');
      if (browser) return browser;
      throw new ZminError('device', `${nameOf(endpoint)} has no software adapter: ${ADVICE}`);
    },
  );
}
