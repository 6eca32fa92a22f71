import { existsSync, readdirSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { oneOf } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import { findBrowser } from './find-browser.ts';

export const ADAPTERS = ['auto', 'hardware', 'software'] as const;
export type Adapter = (typeof ADAPTERS)[number];

export interface LaunchOptions {
  /** Default: `auto`, which is the real GPU where there is one and else the software driver. */
  adapter?: Adapter;
  /** Default: true. */
  headless?: boolean;
  /** Hears that `auto` fell back to software. Default: a line on standard error. */
  warn?: (message: string) => void;
}

/** WebGPU needs a secure origin. This one exists only in `page.route`: the name never resolves. */
const PRIVATE_HOST = 'zmin.invalid';

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  `--host-resolver-rules=MAP ${PRIVATE_HOST} ~NOTFOUND`,
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

// With fewer of these, headless Chromium finds the adapter but loses the device when a canvas presents.
const SOFTWARE_FLAGS = [
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-angle=swiftshader',
  '--use-vulkan=swiftshader',
];

function hardwareFlags(headless: boolean): string[] {
  const vulkan = ['--enable-features=Vulkan', '--use-angle=vulkan', '--ignore-gpu-blocklist'];
  if (headless) vulkan.push('--disable-vulkan-surface');
  return ['--enable-gpu', ...(process.platform === 'linux' ? vulkan : [])];
}

/** Linux shows every GPU as a device file, which spares a machine without one a launch to find that out. */
function mayHaveGpu(): boolean {
  if (process.platform !== 'linux' || !existsSync('/dev')) return true;
  return readdirSync('/dev').some((name) => /^(dri|dxg|nvidia|mali|kgsl)/.test(name));
}

async function launch(flags: string[], headless: boolean): Promise<Browser> {
  const executablePath = await findBrowser();
  if (!executablePath) {
    throw new ZminError(
      'device',
      'found no Chrome, Chromium or Edge: install one, name one in ZMIN_BROWSER, or run "npx playwright-core install chromium"',
    );
  }
  const { chromium } = await import('playwright-core');
  try {
    return await chromium.launch({ executablePath, headless, args: [...COMMON_FLAGS, ...flags] });
  } catch (cause) {
    // Playwright's first line says only that the browser closed; the browser's own last words say why.
    const { message } = cause as Error;
    const reason = [...message.matchAll(/\[err\] (.+)/g)].at(-1)?.[1] ?? message.split('\n')[0];
    throw new ZminError('device', `the browser ${executablePath} did not start: ${reason}`, { cause });
  }
}

async function hasHardwareAdapter(browser: Browser): Promise<boolean> {
  const page = await browser.newPage();
  await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }));
  await page.goto(`https://${PRIVATE_HOST}`);
  const isHardware = await page.evaluate(async () => {
    const info = (await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' }))?.info;
    return info !== undefined && !info.isFallbackAdapter && info.architecture !== 'swiftshader';
  });
  await page.close();
  return isHardware;
}

async function launchOnHardware(headless: boolean): Promise<Browser | undefined> {
  if (!mayHaveGpu()) return undefined;
  const browser = await launch(hardwareFlags(headless), headless);
  // A driver that crashes the page is no more use than none.
  if (await hasHardwareAdapter(browser).catch(() => false)) return browser;
  await browser.close();
  return undefined;
}

/** Starts the user's Chrome, Chromium or Edge with WebGPU on. Rejects with a `ZminError` of kind `device`. */
export async function launchBrowser(options: LaunchOptions = {}): Promise<Browser> {
  const { adapter = 'auto', headless = true, warn = console.warn } = options;
  if (oneOf(adapter, ADAPTERS, 'adapter') !== 'software') {
    const browser = await launchOnHardware(headless);
    if (browser) return browser;
    if (adapter === 'hardware') {
      throw new ZminError('device', 'found no GPU that WebGPU can use; the software adapter needs none');
    }
  }
  const browser = await launch(SOFTWARE_FLAGS, headless);
  if (adapter === 'auto') warn('found no GPU that WebGPU can use, so drawing in software (SwiftShader)');
  return browser;
}
