import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { ZminError } from '../errors.ts';

const COMMANDS = [
  'google-chrome-stable',
  'google-chrome',
  'chromium',
  'chromium-browser',
  'microsoft-edge-stable',
  'microsoft-edge',
];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(command: string): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, command));
}

function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((name) =>
      ['/', homedir()].map((root) => join(root, 'Applications', `${name}.app`, 'Contents/MacOS', name)),
    );
  }
  if (process.platform === 'win32') {
    const roots = ['LOCALAPPDATA', 'PROGRAMFILES', 'PROGRAMFILES(X86)'].flatMap(
      (variable) => process.env[variable] ?? [],
    );
    return [
      'Google/Chrome/Application/chrome.exe',
      'Chromium/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ].flatMap((path) => roots.map((root) => join(root, path)));
  }
  return COMMANDS.flatMap(onPath);
}

/** The browser that `ZMIN_BROWSER` names, else an installed Chrome, Chromium or Edge. */
export function findInstalledBrowser(): string | undefined {
  const named = process.env.ZMIN_BROWSER;
  if (!named) return usualPlaces().find(isProgram);
  const found = [...onPath(named), resolve(named)].find(isProgram);
  if (!found) throw new ZminError('device', `ZMIN_BROWSER is ${JSON.stringify(named)}, which is no program`);
  return found;
}

/** The path of an installed browser, else of the Chromium that Playwright has downloaded, if it has. */
export async function findBrowser(): Promise<string | undefined> {
  const installed = findInstalledBrowser();
  if (installed) return installed;

  const { chromium } = await import('playwright-core');
  return [chromium.executablePath()].find(isProgram);
}
