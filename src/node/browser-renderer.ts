import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { ZminError } from '../errors.ts';
import { toError } from './page/failure.ts';
import { pack, unpack } from './page/parcel.ts';
import type { FrameContents, FrameOrder, Reply, Request, Setup } from './page/render-page.ts';
import { PageServer } from './page-server.ts';

const SCRIPT = 'render-page.js';
const HTML = '<!doctype html><title>zmin</title><link rel="icon" href="data:,">';

function rejectAsBrowserFailure(cause: Error): never {
  const reason = cause.message.split('\n')[0].replace(/^\w+\.\w+: /, '');
  throw new ZminError('device', `the browser failed: ${reason}`, { cause });
}

/** A renderer in a page, driven from Node. It lives as long as its browser. */
export class BrowserRenderer {
  readonly #page: Page;
  readonly #server = new PageServer();

  private constructor(page: Page) {
    this.#page = page;
  }

  static async open(browser: Browser, setup: Setup): Promise<BrowserRenderer> {
    const renderer = new BrowserRenderer(await browser.newPage().catch(rejectAsBrowserFailure));
    const server = renderer.#server;
    browser.once('disconnected', () => server.close());

    const script = await readFile(join(import.meta.dirname, 'page', SCRIPT));
    server.offered.set('', { contentType: 'text/html', body: [Buffer.from(HTML)] });
    server.offered.set(SCRIPT, { contentType: 'text/javascript', body: [script] });
    await renderer.#page.goto(await server.listen()).catch(rejectAsBrowserFailure);
    await renderer.#ask({ open: setup });
    return renderer;
  }

  async draw(order: FrameOrder): Promise<FrameContents> {
    return (await this.#ask({ draw: order })).frame as FrameContents;
  }

  async #ask(request: Request): Promise<Reply> {
    this.#server.offered.set('request', { contentType: 'application/octet-stream', body: pack(request) });
    await this.#page
      .evaluate(`import('./${SCRIPT}').then((page) => page.answer())`)
      .catch(rejectAsBrowserFailure);
    const reply = unpack<Reply>(this.#server.received.get('reply') as ArrayBuffer);
    if (reply.failure) throw toError(reply.failure);
    return reply;
  }
}
