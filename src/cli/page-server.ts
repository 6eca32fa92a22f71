import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { badArgument } from '../arguments.ts';
import type { BakedFiles } from './baked-models.ts';

export interface Resource {
  contentType: string;
  body: Uint8Array[];
}

/** Any port, since a tunnel may change it. A site whose name is made to resolve to loopback sends that name. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

/** A page, and the scripts that the build has made for it in `folder`. */
export function pageResources(html: string, folder: 'page' | 'view'): [name: string, Resource][] {
  const path = join(import.meta.dirname, folder);
  const scripts = readdirSync(path).map((name): [string, Resource] => [
    name,
    { contentType: 'text/javascript', body: [readFileSync(join(path, name))] },
  ]);
  return [['', { contentType: 'text/html', body: [Buffer.from(html)] }], ...scripts];
}

/** With one copy, where `stream/consumers` makes three: a 4K frame is 130 MB. */
async function bodyOf(request: IncomingMessage): Promise<ArrayBuffer> {
  const body = new Uint8Array(Number(request.headers['content-length']));
  let filled = 0;
  for await (const chunk of request) {
    body.set(chunk, filled);
    filled += chunk.length;
  }
  return body.buffer;
}

/**
 * Carries bytes to and from a page. It listens on loopback, which is a secure origin, under a path that
 * cannot be guessed, and serves only what it is handed. Playwright's own connection would do, but it
 * sends base64 in JSON and is several times slower.
 */
export class PageServer {
  /** What a GET is answered with, by name. The page itself has the empty name. */
  readonly offered = new Map<string, Resource>();
  /** What was last sent by POST, by name. */
  readonly received = new Map<string, ArrayBuffer>();
  readonly #receives: boolean;
  readonly #baked: BakedFiles | undefined;
  readonly #root = `/${randomUUID()}/`;
  readonly #server = createServer((request, response) => {
    this.#respond(request, response).catch(() => response.destroy());
  });

  constructor({ receives = true, baked }: { receives?: boolean; baked?: BakedFiles } = {}) {
    this.#baked = baked;
    this.#receives = receives;
  }

  /** Resolves to the page's address. Port 0 is any free one. */
  async listen(port = 0): Promise<string> {
    await once(this.#server.listen(port, '127.0.0.1'), 'listening').catch(({ errno, message }) => {
      throw badArgument(`cannot listen on port ${port}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
    });
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}${this.#root}`;
  }

  async closed(): Promise<void> {
    await once(this.#server, 'close');
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const name = request.url?.startsWith(this.#root) ? request.url.slice(this.#root.length) : undefined;
    const resource = name === undefined ? undefined : this.offered.get(name);
    if (!LOOPBACK_HOST.test(request.headers.host ?? '')) {
      response.writeHead(403);
    } else if (name !== undefined && request.method === 'POST' && this.#receives) {
      this.received.set(name, await bodyOf(request));
      response.writeHead(204);
    } else if (resource && request.method === 'GET') {
      response.writeHead(200, {
        'Cache-Control': 'no-store',
        'Content-Length': resource.body.reduce((sum, piece) => sum + piece.length, 0),
        'Content-Type': resource.contentType,
      });
      for (const piece of resource.body) response.write(piece);
    } else if (name !== undefined && this.#baked && request.method === 'GET') {
      const {
        status,
        reason,
        body = new Uint8Array(),
      } = await this.#baked.answer(name, request.headers.range);
      response
        .writeHead(status, reason, { 'Cache-Control': 'no-store', 'Content-Length': body.length })
        .write(body);
    } else {
      response.writeHead(404);
    }
    response.end();
  }
}
