import { createRenderer, loadModel, Scene } from 'zmin';
import { cameraFromOpenCv } from 'zmin/viewing';

globalThis.secondsOfFrames = async (cameras) => {
  const [{ width, height }] = cameras;
  const [renderer, scene] = [await createRenderer({ width, height }), new Scene()];
  scene.add(await loadModel('model', { name: 'dragon.ply.gz', levelsOfDetail: false }));
  function draw(camera) {
    renderer.render(scene, { camera: cameraFromOpenCv(camera), cullingTests: { occlusion: false } });
    return renderer.finished();
  }
  await draw(cameras[0]);
  const start = performance.now();
  for (const camera of cameras) await draw(camera);
  return (performance.now() - start) / 1000;
};
