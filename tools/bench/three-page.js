// The page of the three.js program that `zmin render` is timed against.

import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { Mesh } from 'three/webgpu';
import { drawObject, materialOf } from './three-stage.js';

async function loadMesh(url) {
  const unpacked = (await fetch(url)).body.pipeThrough(new DecompressionStream('gzip'));
  const geometry = new PLYLoader().parse(await new Response(unpacked).arrayBuffer());
  geometry.computeVertexNormals();
  return new Mesh(geometry, materialOf(geometry));
}

export function draw(url, lens) {
  return drawObject(loadMesh(url), lens);
}
