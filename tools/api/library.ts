import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { buildTypes } from '../build.ts';
import { ENTRY_POINTS } from '../entry-points.ts';
import { scriptOf } from '../programs.ts';
import { withoutOptionTables } from './option-tables.ts';

const ENTRIES = Object.entries(manifest.exports).flatMap(([path, files]) => {
  if (typeof files === 'string') return [];
  const specifier = manifest.name + path.slice(1);
  const source = resolve(ENTRY_POINTS[path.slice(2) || 'index']);
  return { specifier, namespace: specifier.replace('/', '_'), types: files.types, source };
});

const EXTRACTOR_CONFIG = {
  projectFolder: '.',
  mainEntryPointFilePath: 'all.d.ts',
  newlineKind: 'lf',
  compiler: {
    overrideTsconfig: {
      files: ['all.d.ts'],
      compilerOptions: { strict: true, module: 'nodenext', target: 'es2023', types: [], skipLibCheck: true },
    },
  },
  apiReport: {
    enabled: true,
    reportFileName: 'all',
    reportFolder: '.',
    reportTempFolder: 'draft',
    includeForgottenExports: true,
  },
  docModel: { enabled: false },
  dtsRollup: { enabled: false },
  tsdocMetadata: { enabled: false },
  messages: {
    compilerMessageReporting: { default: { logLevel: 'error' } },
    tsdocMessageReporting: { default: { logLevel: 'none' } },
    extractorMessageReporting: Object.fromEntries(
      ['default', 'ae-forgotten-export', 'ae-missing-release-tag', 'ae-undocumented'].map((rule) => [
        rule,
        { logLevel: 'none', addToApiReportFile: false },
      ]),
    ),
  },
};

/** API Extractor takes one entry point, so it is given a module that has each of ours as a namespace. */
function extractDeclarations(): string {
  // Within the package, so that the declarations find its dependencies.
  mkdirSync('out', { recursive: true });
  const folder = mkdtempSync('out/api-');
  try {
    buildTypes(join(folder, 'dist'));
    const lines = ENTRIES.map(
      ({ namespace, types }) => `export * as ${namespace} from '${types.replace(/\.d\.ts$/, '.js')}';`,
    );
    writeFileSync(join(folder, 'all.d.ts'), lines.join('\n'));
    const config = join(folder, 'api-extractor.json');
    writeFileSync(config, JSON.stringify(EXTRACTOR_CONFIG));
    const extractor = scriptOf('@microsoft/api-extractor', 'api-extractor');
    execFileSync(process.execPath, [extractor, 'run', '--local', '--config', config], { stdio: 'pipe' });
    return readFileSync(join(folder, 'all.api.md'), 'utf8');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A class that is exported only as a type is not among them. */
async function valuesOf({ specifier, source }: (typeof ENTRIES)[number]): Promise<string> {
  const names = Object.keys(await import(/* @vite-ignore */ source)).sort();
  return [`- \`${specifier}\``, ...names.map((name) => `  - \`${name}\``)].join('\n');
}

/** What each entry point of package.json exports, and every declaration that those reach. */
export async function libraryReport(): Promise<string> {
  const extracted = extractDeclarations();
  const declarations = extracted
    .slice(extracted.indexOf('```ts'))
    .replace(/^ *\/\/ (@public|\(undocumented\)|\(No @package).*\n/gm, '')
    .replace(/\n\n+(?=```)|(?<=```ts)\n\n/g, '\n');
  return [
    '## Values',
    ...(await Promise.all(ENTRIES.map(valuesOf))),
    '## Declarations',
    'The namespaces list what each entry point exports. A declaration that is in none cannot be imported.',
    withoutOptionTables(declarations),
  ].join('\n\n');
}
