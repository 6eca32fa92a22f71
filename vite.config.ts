import { type BuildEnvironmentOptions, defineConfig, type Plugin } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { decoders } from './tools/decoder-plugin.ts';
import { ALIASES, ENTRY_POINTS } from './tools/entry-points.ts';
import { wgsl } from './tools/wgsl-plugin.ts';

// The rest are built in, so that no user's bundler meets glTF-Transform's imports of Node's modules.
const DEPENDENCIES = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).map(
  (name) => new RegExp(`^${name}(/|$)`),
);

function bundle(
  entries: string[] | Record<string, string>,
  outDir: string,
  external: RegExp[],
  chunkFileNames = 'chunks/[name].js',
  minify = false,
): BuildEnvironmentOptions {
  return {
    lib: { entry: entries, formats: ['es'] },
    outDir,
    rolldownOptions: {
      checks: { bundlerTimings: false },
      external: [...external, /^node:/],
      // V8 folds a module's constants into the readers' inner loops only while they stay `const`.
      output: { topLevelVar: false, entryFileNames: '[name].js', chunkFileNames, ...(minify && { minify }) },
    },
  };
}

const BUNDLES = {
  // The library.
  client: { build: bundle(ENTRY_POINTS, 'dist', DEPENDENCIES) },
  // The command.
  ssr: {
    resolve: { noExternal: true },
    build: bundle(
      ['src/cli/zmin.ts', 'src/cli/load-worker.ts', 'src/cli/bake-worker.ts', 'src/cli/dawn-process.ts'],
      'dist/node',
      DEPENDENCIES,
    ),
  },
  // What the command runs in the browser, where there is no node_modules to import from. Each folder is served whole.
  page: {
    consumer: 'client',
    build: bundle(['src/cli/page/render-page.ts'], 'dist/node/page', [], '[name].js'),
  },
  // `zmin publish` copies this one to sites.
  view: {
    consumer: 'client',
    build: bundle(
      { 'view-page': 'src/cli/page/view-page.ts', viewer: 'src/viewer/index.ts' },
      'dist/node/view',
      [],
      '[name].js',
      true,
    ),
  },
} as const;

/** A strict Content-Security-Policy allows a worker from a file, but none from a blob. */
const workersAsFiles: Plugin = {
  name: 'workers-as-files',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name === 'view',
  transform: (code) =>
    code.includes('?worker&inline') ? code.replaceAll('?worker&inline', '?worker') : undefined,
};

// Builds the package. As a server it runs the TypeScript of tools/ for tools/run.js.
export default defineConfig(({ command }) => ({
  plugins: [wgsl(), decoders(), workersAsFiles],
  base: './',
  // An inline worker is a string, which no user's bundler can shorten.
  worker: { rolldownOptions: { output: { entryFileNames: '[name]-thread.js', minify: true } } },
  resolve: { alias: ALIASES },
  logLevel: 'warn',
  build: { target: 'es2023', minify: false, emptyOutDir: false },
  environments: command === 'build' ? BUNDLES : {},
}));
