// The page that streams a baked model, as the README's example would.

import { createRenderer, loadModel, perspective, Scene } from 'zmin';

async function draw({ view, ...lens }) {
  const canvas = Object.assign(document.createElement('canvas'), { width: innerWidth, height: innerHeight });
  canvas.style.display = 'block';
  document.body.append(canvas);
  const [renderer, model] = await Promise.all([createRenderer({ canvas }), loadModel('model.zmin')]);
  const scene = new Scene();
  scene.add(model);
  const projection = perspective({ ...lens, aspect: innerWidth / innerHeight });
  renderer.render(scene, { camera: { view, projection }, lodError: 1 });
  await renderer.presented();
  const first = performance.now();
  await renderer.finished();
  return { first, final: performance.now() };
}

performance.setResourceTimingBufferSize(100_000);
globalThis.pictures = draw(globalThis.lens);
