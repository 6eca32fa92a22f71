import { existsSync, readdirSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { oneOf } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import {
  ADAPTERS,
  type Adapter,
  type AdapterKind,
  browserFlags,
  offscreenFlags,
  PRIVATE_ORIGIN,
} from './browser-flags.ts';
import { findBrowser } from './find-browser.ts';

export interface LaunchOptions {
  /** Default: `auto`, which is the real GPU where there is one and else the software driver. */
  adapter?: Adapter;
  /** Default: true. */
  headless?: boolean;
  /** Hears that `auto` fell back to software. Default: a line on standard error. */
  warn?: (message: string) => void;
}

/** The first line of one of Playwright's errors, without the name of the call. */
export function reasonOf({ message }: Error): string {
  return message.split('\n')[0].replace(/^\w+\.\w+: /, '');
}

/** Linux shows every GPU as a device file, which spares a machine without one a launch to find that out. */
export function mayHaveGpu(): boolean {
  if (process.platform !== 'linux' || !existsSync('/dev')) return true;
  return readdirSync('/dev').some((name) => /^(dri|dxg|nvidia|mali|kgsl)/.test(name));
}

async function launch(args: string[], headless: boolean): Promise<Browser> {
  const executablePath = await findBrowser();
  if (!executablePath) {
    throw new ZminError(
      'device',
      'found no Chrome, Chromium or Edge: install one, name one in ZMIN_BROWSER, or run "npx playwright-core install chromium"; zmin render can also draw with "npm install webgpu"',
    );
  }
  const { chromium } = await import('playwright-core');
  try {
    return await chromium.launch({ executablePath, headless, args });
  } catch (cause) {
    // Playwright's first line says only that the browser closed; the browser's own last words say why.
    const { message } = cause as Error;
    const reason = [...message.matchAll(/\[err\] (.+)/g)].at(-1)?.[1] ?? reasonOf(cause as Error);
    throw new ZminError('device', `the browser ${executablePath} did not start: ${reason}`, { cause });
  }
}

async function probeAdapter(browser: Browser): Promise<AdapterKind | undefined> {
  const page = await browser.newPage();
  await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }));
  await page.goto(PRIVATE_ORIGIN);
  const kind = await page.evaluate(async () => {
    const info = (await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' }))?.info;
    return info && (info.isFallbackAdapter || info.architecture === 'swiftshader' ? 'software' : 'hardware');
  });
  await page.close();
  return kind;
}

/** The browser if its WebGPU has this kind of adapter. Otherwise it is closed. */
export async function ifItHas(kind: AdapterKind, browser: Browser): Promise<Browser | undefined> {
  // A driver that crashes the page is no more use than none.
  if ((await probeAdapter(browser).catch(() => undefined)) === kind) return browser;
  await browser.close();
  return undefined;
}

/** Takes the first of the two that `adapter` allows and that can be had. */
export async function chooseAdapter<Host>(
  { adapter = 'auto', warn = console.warn }: LaunchOptions,
  onHardware: () => Promise<Host | undefined>,
  inSoftware: () => Promise<Host>,
  driver = 'SwiftShader',
): Promise<Host> {
  if (oneOf(adapter, ADAPTERS, 'adapter') !== 'software') {
    const host = await onHardware();
    if (host) return host;
    if (adapter === 'hardware') {
      throw new ZminError('device', 'found no GPU that WebGPU can use; the software adapter needs none');
    }
  }
  const host = await inSoftware();
  if (adapter === 'auto') warn(`found no GPU that WebGPU can use, so drawing in software (${driver})`);
  return host;
}

function launchWith(flagsFor: (kind: AdapterKind) => string[], options: LaunchOptions): Promise<Browser> {
  const { headless = true } = options;
  return chooseAdapter(
    options,
    async () =>
      mayHaveGpu() ? ifItHas('hardware', await launch(flagsFor('hardware'), headless)) : undefined,
    () => launch(flagsFor('software'), headless),
  );
}

/** Starts the user's Chrome, Chromium or Edge with WebGPU on. Rejects with a `ZminError` of kind `device`. */
export function launchBrowser(options: LaunchOptions = {}): Promise<Browser> {
  return launchWith((kind) => browserFlags(kind, options.headless ?? true), options);
}

/** As `launchBrowser` and sooner, for pages that present no canvas. */
export function launchOffscreenBrowser(options: Omit<LaunchOptions, 'headless'>): Promise<Browser> {
  return launchWith(offscreenFlags, options);
}
