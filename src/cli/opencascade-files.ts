import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Resource } from './page-server.ts';

/** What a page's `occtUrl` is, where these are served. */
export const OCCT_FOLDER = 'occt/';

const CONTENT_TYPES = { js: 'text/javascript', wasm: 'application/wasm' };

/** What a page needs to open a STEP file, by path. Empty if the optional package is not installed. */
export function openCascadeFiles(): [name: string, Resource][] {
  const { resolve } = createRequire(import.meta.url);
  try {
    return Object.entries(CONTENT_TYPES).map(([extension, contentType]) => {
      const name = `occt-import-js.${extension}`;
      return [
        OCCT_FOLDER + name,
        { contentType, body: [readFileSync(resolve(`occt-import-js/dist/${name}`))] },
      ];
    });
  } catch {
    return [];
  }
}
