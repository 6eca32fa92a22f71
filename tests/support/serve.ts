import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { onTestFinished } from 'vitest';

export type Served = string | Uint8Array | { redirect: string };

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

/** Serves the files on the loopback interface while the test runs, each with these headers. */
export async function serve(files: Record<string, Served>, headers: Record<string, string> = {}) {
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    const file = files[decodeURIComponent(url.slice(1))];
    if (file === undefined) response.writeHead(404, headers).end();
    else if (typeof file === 'object' && 'redirect' in file)
      response.writeHead(302, { ...headers, location: file.redirect }).end();
    else response.writeHead(200, { ...headers, 'content-type': CONTENT_TYPES[extname(url)] ?? '' }).end(file);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}
