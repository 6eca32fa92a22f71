// The two ways in which bytes reach the rendering page, and come back.

import type { JSHandle, Page } from 'playwright-core';
import type { BakedFiles } from './baked-models.ts';
import { PRIVATE_ORIGIN } from './browser-flags.ts';
import { joined } from './page/parcel.ts';
import { PageServer, pageResources } from './page-server.ts';

/** Sends a packed request, and resolves to the packed reply. Several may be under way. */
export type PageLink = (request: Uint8Array[]) => Promise<ArrayBuffer>;

type PageModule = typeof import('./page/render-page.ts');

const SCRIPT = 'render-page.js';
const HTML = '<!doctype html><title>zmin</title><link rel="icon" href="data:,">';
/** Playwright sends base64 in JSON, and drops a connection over too large a message. */
const SLICE_BYTES = 1 << 22;
/** Up to here that still costs less than a request does. */
const SMALL_BYTES = 1 << 13;

async function openModule(page: Page, url: string): Promise<JSHandle<PageModule>> {
  await page.goto(url);
  return page.evaluateHandle(`import('./${SCRIPT}')`) as Promise<JSHandle<PageModule>>;
}

/** For a browser on this machine. */
export async function linkOverLoopback(page: Page, baked: BakedFiles): Promise<PageLink> {
  const server = new PageServer({ baked });
  page.once('close', () => server.close());
  for (const [name, resource] of pageResources(HTML, 'page')) server.offered.set(name, resource);
  const module = await openModule(page, await server.listen());
  let count = 0;
  return async (request) => {
    const name = `request/${count++}`;
    const isSmall = request.reduce((sum, { length }) => sum + length, 0) < SMALL_BYTES;
    server.offered.set(name, { contentType: 'application/octet-stream', body: request });
    try {
      await module.evaluate(
        async ({ answer }, { path, small }) => {
          const parcel = small ? small.slice().buffer : await (await fetch(path)).arrayBuffer();
          // Playwright would copy any other kind of body into its own connection.
          await fetch(path, { method: 'POST', body: new Blob(await answer(parcel)) });
        },
        { path: name, small: isSmall ? new Uint8Array(joined(request)) : undefined },
      );
      return server.received.get(name) as ArrayBuffer;
    } finally {
      for (const map of [server.offered, server.received]) map.delete(name);
    }
  };
}

async function upload(page: Page, bytes: Uint8Array): Promise<JSHandle<ArrayBuffer>> {
  const buffer = await page.evaluateHandle((length) => new ArrayBuffer(length), bytes.length);
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    const slice = new Uint8Array(bytes.subarray(start, start + SLICE_BYTES));
    await buffer.evaluate((whole, sent) => new Uint8Array(whole).set(sent.slice, sent.start), {
      slice,
      start,
    });
  }
  return buffer;
}

async function download(blob: JSHandle<Blob>): Promise<ArrayBuffer> {
  const bytes = new Uint8Array(await blob.evaluate(({ size }) => size));
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    const slice = await blob.evaluate(
      async (whole, range) => new Uint8Array(await whole.slice(...range).arrayBuffer()),
      [start, start + SLICE_BYTES],
    );
    bytes.set(slice, start);
  }
  return bytes.buffer;
}

/** For a browser that cannot reach this machine: everything travels over Playwright's own connection. */
export async function linkOverPlaywright(page: Page, baked: BakedFiles): Promise<PageLink> {
  await page.route(`${PRIVATE_ORIGIN}/baked/*`, async (route) => {
    const request = route.request();
    const { status, body = [] } = await baked.answer(
      new URL(request.url()).pathname.slice(1),
      request.headers().range,
    );
    // The page may have closed meanwhile.
    await route.fulfill({ status, body: Buffer.from(body) }).catch(() => {});
  });
  for (const [name, { contentType, body }] of pageResources(HTML, 'page')) {
    await page.route(`${PRIVATE_ORIGIN}/${name}`, (route) =>
      route.fulfill({ contentType, body: Buffer.concat(body) }),
    );
  }
  const module = await openModule(page, `${PRIVATE_ORIGIN}/`);
  return async (pieces) => {
    const request = await upload(page, Buffer.concat(pieces));
    const reply = await module.evaluateHandle(
      async ({ answer }, parcel) => new Blob(await answer(parcel)),
      request,
    );
    const bytes = await download(reply);
    await Promise.all([request.dispose(), reply.dispose()]);
    return bytes;
  };
}
