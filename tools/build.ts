import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { createBuilder } from 'vite';
import { bundledLicenses } from './bundled-licenses.ts';
import { ENTRY_POINTS } from './entry-points.ts';
import { runScript, scriptOf } from './programs.ts';
import { writeShaderTypes } from './wgsl-plugin.ts';

const RELATIVE_IMPORT = /(?<=(?:from |import\()['"])(\.[^'"]*)\.ts(?=['"])/g;

/** Makes the bundles that vite.config.ts lists. */
export async function buildCode(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  await (await createBuilder()).buildApp();
  chmodSync('dist/node/zmin.js', 0o755);
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', bundledLicenses());
}

/** Only what `zmin render` needs. */
export async function buildCommand(): Promise<void> {
  const builder = await createBuilder();
  await Promise.all(['ssr', 'page'].map((name) => builder.build(builder.environments[name])));
}

/** Ships only the declarations that the entries reach, and not those of everything behind it. */
export function buildTypes(folder: string): void {
  writeShaderTypes();
  const emitted = mkdtempSync(join(tmpdir(), 'zmin-types-'));
  runScript(scriptOf('typescript', 'tsc'), ['--project', 'tsconfig.build.json', '--outDir', emitted]);

  const modules = new Set(
    Object.values(ENTRY_POINTS).map((source) => relative('src', source).replace(/\.ts$/, '')),
  );
  for (const module of modules) {
    const text = readFileSync(join(emitted, `${module}.d.ts`), 'utf8');
    for (const [, imported] of text.matchAll(RELATIVE_IMPORT)) modules.add(join(dirname(module), imported));
    const path = join(folder, `${module}.d.ts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(RELATIVE_IMPORT, '$1.js'));
  }
  rmSync(emitted, { recursive: true });
}

export default async function build(): Promise<void> {
  await buildCode();
  buildTypes('dist');
  // Standard output is for the name that `npm pack` prints.
  console.error('Built dist/');
}
