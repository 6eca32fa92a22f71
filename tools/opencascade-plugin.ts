import type { Plugin } from 'vite';
import { openCascadeFiles } from '../src/cli/opencascade-files.ts';

/** Serves OpenCASCADE beside the demos, as files of its own. */
export function openCascade(): Plugin {
  return {
    name: 'opencascade',
    configureServer({ middlewares }) {
      for (const [name, { contentType, body }] of openCascadeFiles())
        middlewares.use(`/${name}`, (_, response) =>
          response.setHeader('Content-Type', contentType).end(body[0]),
        );
    },
    generateBundle() {
      for (const [fileName, { body }] of openCascadeFiles())
        this.emitFile({ type: 'asset', fileName, source: body[0] });
    },
  };
}
