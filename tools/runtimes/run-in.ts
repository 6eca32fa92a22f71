// Runs a module in Firefox or Deno, which fetch it from a server on loopback and post its result back.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ZminError } from '../../src/errors.ts';
import { bundle } from '../bundle.ts';

const FIREFOX_PREFERENCES = {
  'dom.webgpu.enabled': true,
  'gfx.webgpu.ignore-blocklist': true,
  // A new profile would call on its maker's servers. Our own needs no name.
  'network.dns.disabled': true,
};

/** The arguments of each program. `home` is an empty folder for whatever it keeps. */
const ARGUMENTS = {
  deno: (origin: string) => [
    'run',
    '--unstable-webgpu',
    '--allow-net=127.0.0.1',
    '--allow-import=127.0.0.1',
    `${origin}/start.js`,
  ],
  firefox(origin: string, home: string) {
    const lines = Object.entries(FIREFOX_PREFERENCES).map(
      ([name, value]) => `user_pref("${name}", ${value});\n`,
    );
    writeFileSync(join(home, 'user.js'), lines.join(''));
    return ['--headless', '--no-remote', '--profile', home, `${origin}/index.html`];
  },
};

export type Runtime = keyof typeof ARGUMENTS;

const STARTING_FILES = {
  'index.html': '<!doctype html><script type="module" src="start.js"></script>',
  'start.js': `
    const answer = await import('./main.js')
      .then(async (module) => ({ result: await module.default() }))
      .catch((error) => ({ failure: String(error) }));
    await fetch(import.meta.url, { method: 'POST', body: JSON.stringify(answer) });`,
};

/** The program must not outlive whoever waits for it, so this is well within a test's limit. */
const PATIENCE_MILLISECONDS = 300_000;

async function serve(files: Record<string, string>) {
  const server = createServer(async (request, response) => {
    const name = request.url?.slice(1) ?? '';
    if (request.method === 'POST') server.emit('answer', await text(request));
    const type = name.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(name in files ? 200 : 404, { 'Content-Type': type }).end(files[name]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** What the default export of `entry` resolves to, by way of JSON. The module imports the built package. */
export async function runIn<Result>(
  runtime: Runtime,
  entry: string,
  variables: Record<string, string> = {},
): Promise<Result> {
  const { server, origin } = await serve({ ...(await bundle(entry)), ...STARTING_FILES });
  const home = mkdtempSync(join(tmpdir(), 'zmin-runtime-'));
  // Firefox is a script that starts many processes, so they get a group of their own, to be ended together.
  const child = spawn(runtime, ARGUMENTS[runtime](origin, home), {
    env: { ...process.env, ...variables, HOME: home, DENO_NO_UPDATE_CHECK: '1' },
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: true,
  });
  const stop = (): void => {
    if (child.pid && child.exitCode === null && child.signalCode === null)
      process.kill(-child.pid, 'SIGKILL');
  };
  const timer = setTimeout(stop, PATIENCE_MILLISECONDS);
  process.once('SIGINT', stop);
  let answer = '{ "failure": "it ended, or ran out of time, without an answer" }';
  server.once('answer', (body: string) => {
    answer = body;
    stop();
  });
  try {
    const [log] = await Promise.all([text(child.stderr), once(child, 'close')]);
    const { result, failure } = JSON.parse(answer) as { result: Result; failure?: string };
    if (failure) throw new ZminError('device', `${runtime}: ${failure}\n${log}`);
    return result;
  } finally {
    clearTimeout(timer);
    process.off('SIGINT', stop);
    server.close().closeAllConnections();
    rmSync(home, { recursive: true, maxRetries: 3 });
  }
}
