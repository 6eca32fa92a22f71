import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pack } from './page/parcel.ts';
import type { PlainModel } from './page/plain-model.ts';
import type { ViewOrder } from './page/view-page.ts';
import { PageServer } from './page-server.ts';

/** It is the same for every model: names and flags come as data, and so need no escaping. */
const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>zmin</title>
<link rel="icon" href="data:,">
<style>
  body { margin: 0; background: #14161b }
  zmin-viewer:not([size]) { height: 100dvh }
</style>
<script type="module" src="view-page.js"></script>
`;

/**
 * Offers the viewer and these models, all from memory. Their files were read beforehand, under the guard
 * on references, so no request can reach the disk.
 */
export function viewServer(models: PlainModel[], attributes: ViewOrder['attributes']): PageServer {
  const server = new PageServer({ receives: false });
  const offer = (name: string, contentType: string, ...body: Uint8Array[]): unknown =>
    server.offered.set(name, { contentType, body });

  const scripts = join(import.meta.dirname, 'view');
  for (const name of readdirSync(scripts)) offer(name, 'text/javascript', readFileSync(join(scripts, name)));
  const order: ViewOrder = { attributes, names: models.map(({ names }) => basename(names[0])) };
  offer('', 'text/html', Buffer.from(HTML));
  offer('order', 'application/json', Buffer.from(JSON.stringify(order)));
  for (const [index, model] of models.entries()) {
    server.offered.set(`models/${index}`, { contentType: 'application/octet-stream', body: pack(model) });
  }
  return server;
}
