// Runs the default export of tools/TASK.ts with the remaining arguments, after all of its set-up.
// Plain JavaScript, because on a fresh clone nothing that could read TypeScript is installed yet.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {};
}

function installPackages() {
  const installed = packagesIn('node_modules/.package-lock.json');
  const isUpToDate = Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
  if (isUpToDate) return;
  console.error('Installing the npm packages');
  const { status } = spawnSync('npm ci --ignore-scripts --include=dev', { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

async function startVite() {
  const { createServer } = await import('vite');
  const { NODE_ENV } = process.env;
  const server = await createServer({
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
    cacheDir: 'node_modules/.vite-tools',
  });
  // Vite has set this for itself, and would so turn a task's own builds into development builds.
  if (NODE_ENV === undefined) delete process.env.NODE_ENV;
  return server;
}

const [task, ...args] = process.argv.slice(2);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
installPackages();

const vite = await startVite();
const run = async (name) => (await vite.environments.ssr.runner.import(`/tools/${name}.ts`)).default(args);
try {
  if (task !== 'build' && task !== 'typecheck') await run('install-browser');
  await run(task);
} catch (error) {
  console.error(error?.name === 'ZminError' ? `zmin: ${error.message}` : error);
  process.exitCode = 1;
} finally {
  await vite.close();
}
