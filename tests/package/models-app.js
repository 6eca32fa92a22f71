// A user's app that reads compressed models, in its page and in a worker of its own.

import { readModel } from 'zmin';

async function summarize(url) {
  const { meshes, warnings } = await readModel(url);
  const reds = meshes[0].materials.map(({ baseColorTexture }) => baseColorTexture.image.data[0]);
  return { triangles: meshes[0].indices.length / 3, reds, warnings };
}

globalThis.summaries = Promise.all(['/draco.glb', '/meshopt.glb'].map(summarize));
if (!globalThis.document) globalThis.summaries.then((summaries) => postMessage(summaries));
