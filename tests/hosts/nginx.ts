// An nginx on the loopback interface, with nothing of zmin's in it.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { succeeds } from '../../tools/programs.ts';

const DEBIAN_PATH = '/usr/sbin/nginx';

function findNginx() {
  if (spawnSync('nginx', ['-v']).status === 0) return 'nginx';
  if (!existsSync(DEBIAN_PATH) && process.getuid?.() === 0) {
    succeeds('apt-get', ['update']);
    succeeds('apt-get', ['install', '--yes', 'nginx-light'], { DEBIAN_FRONTEND: 'noninteractive' });
  }
  if (existsSync(DEBIAN_PATH)) return DEBIAN_PATH;
  throw new Error('these tests need nginx on the PATH');
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Serves one folder on two origins. `locations` are nginx's own directives. */
export async function startNginx(locations) {
  const folder = mkdtempSync(join(tmpdir(), 'zmin-nginx-'));
  chmodSync(folder, 0o755);
  const ports = [await freePort(), await freePort()];
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/temporary;`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; pid ${folder}/pid; error_log stderr crit; events {}
    http {
      ${temporary.join(' ')}
      types { text/html html; text/javascript js; }
      default_type application/octet-stream;
      log_format short '$uri $status $body_bytes_sent';
      access_log ${folder}/log short;
      server { ${ports.map((port) => `listen 127.0.0.1:${port};`).join(' ')} root ${folder}; ${locations(folder)} }
    }`,
  );
  const server = spawn(findNginx(), ['-p', folder, '-e', 'stderr', '-c', join(folder, 'nginx.conf')], {
    stdio: 'inherit',
  });
  const origins = ports.map((port) => `http://127.0.0.1:${port}`);
  await vi.waitFor(() => fetch(origins[1]), 10_000);
  return {
    folder,
    origins,
    /** The status and the bytes of each reply so far for a path. */
    repliesFor: (path) =>
      readFileSync(join(folder, 'log'), 'utf8')
        .split('\n')
        .map((line) => line.split(' '))
        .flatMap(([uri, status, bytes]) =>
          uri === path ? [{ status: Number(status), bytes: Number(bytes) }] : [],
        ),
    async stop() {
      server.kill();
      await once(server, 'close');
      rmSync(folder, { recursive: true });
    },
  };
}
