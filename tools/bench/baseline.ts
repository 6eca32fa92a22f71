// Another build of zmin, loaded beside this one so that both take turns in one run.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type Rolldown } from 'vite';
import type { ZminBuild } from '../../demos/benchmark/contenders/zmin.ts';
import { ZminError } from '../../src/errors.ts';

function entryOf(folder: string): string {
  const entry = resolve(folder, 'dist/index.js');
  if (existsSync(entry)) return entry;
  throw new ZminError('argument', `--baseline finds no ${entry}: run npm run build in that checkout`);
}

export function importBaseline(folder: string): Promise<ZminBuild> {
  return import(/* @vite-ignore */ entryOf(folder));
}

/** A script, with the build's own dependencies in it, that defines `zminBaseline` in a page. */
export async function bundleBaseline(folder: string): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, lib: { entry: entryOf(folder), formats: ['iife'], name: 'zminBaseline' } },
  })) as Rolldown.RolldownOutput[];
  return output[0].code;
}
