import { basename } from 'node:path';
import type { Limits } from '../io/limits.ts';
import { BakedFiles } from './baked-models.ts';
import { OCCT_FOLDER, openCascadeFiles } from './opencascade-files.ts';
import { pack } from './page/parcel.ts';
import type { PlainModel } from './page/plain-model.ts';
import type { ViewOrder } from './page/view-page.ts';
import { PageServer, pageResources } from './page-server.ts';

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
 * on references, so no request can reach the disk but for the ranges of a baked model.
 */
export async function viewServer(
  given: PlainModel[],
  attributes: ViewOrder['attributes'],
  limits: Limits,
  environment?: Uint8Array,
): Promise<PageServer> {
  const baked = new BakedFiles();
  const models = await baked.offer(given, limits);
  const server = new PageServer({ receives: false, baked });
  for (const [name, resource] of [...pageResources(HTML, 'view'), ...openCascadeFiles()])
    server.offered.set(name, resource);
  if (environment)
    server.offered.set('environment', { contentType: 'application/octet-stream', body: [environment] });
  const order: ViewOrder = {
    attributes: {
      ...attributes,
      'occt-url': OCCT_FOLDER,
      ...(environment && { environment: 'environment' }),
    },
    names: models.map(({ names }) => basename(names[0])),
  };
  server.offered.set('order', {
    contentType: 'application/json',
    body: [Buffer.from(JSON.stringify(order))],
  });
  for (const [index, model] of models.entries()) {
    server.offered.set(`models/${index}`, { contentType: 'application/octet-stream', body: pack(model) });
  }
  return server;
}
