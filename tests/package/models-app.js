// A user's app that reads compressed models and dropped folders, in its page and in a worker of its own.

import { readModel } from 'zmin';

async function summarize(input) {
  const { meshes, warnings } = await readModel(input);
  const reds = meshes[0].materials.map(({ baseColorTexture }) => baseColorTexture.image.data[0]);
  return { triangles: meshes[0].indices.length / 3, reds, warnings };
}

globalThis.summaries = Promise.all(['/draco.glb', '/meshopt.glb'].map(summarize));
addEventListener('dragover', (event) => event.preventDefault());
globalThis.dropped = new Promise((resolve) =>
  addEventListener('drop', (event) => {
    event.preventDefault();
    resolve(summarize(event.dataTransfer));
  }),
);
if (!globalThis.document) globalThis.summaries.then((summaries) => postMessage(summaries));
