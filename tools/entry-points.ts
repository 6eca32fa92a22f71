// The package's entry points are listed once, as the `paths` of tsconfig.json.

import { fileURLToPath } from 'node:url';
import tsconfig from '../tsconfig.json' with { type: 'json' };

const SOURCES = Object.entries(tsconfig.compilerOptions.paths).map(([name, [source]]) => ({ name, source }));

/** The source of each, by the name of its file in dist/. */
export const ENTRY_POINTS = Object.fromEntries(
  SOURCES.map(({ name, source }) => [name.split('/')[1] ?? 'index', source]),
);

/** Lets demos and tests import the sources as a user imports the package. */
export const ALIASES = SOURCES.map(({ name, source }) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(`../${source}`, import.meta.url)),
}));
