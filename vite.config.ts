import { type BuildEnvironmentOptions, defineConfig } from 'vite';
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
): BuildEnvironmentOptions {
  return {
    lib: { entry: entries, formats: ['es'] },
    outDir,
    rolldownOptions: {
      checks: { bundlerTimings: false },
      external: [...external, /^node:/],
      // V8 folds a module's constants into the readers' inner loops only while they stay `const`.
      output: { topLevelVar: false, entryFileNames: '[name].js', chunkFileNames },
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
  view: {
    consumer: 'client',
    build: bundle(['src/cli/page/view-page.ts'], 'dist/node/view', [], '[name].js'),
  },
} as const;

// Builds the package. As a server it runs the TypeScript of tools/ for tools/run.js.
export default defineConfig(({ command }) => ({
  plugins: [wgsl(), decoders()],
  resolve: { alias: ALIASES },
  logLevel: 'warn',
  build: { target: 'es2023', minify: false, emptyOutDir: false },
  environments: command === 'build' ? BUNDLES : {},
}));
