import { createRenderer, loadModel, Scene } from 'zmin';
import { fitCamera } from 'zmin/viewing';

const renderer = await createRenderer({ canvas: document.querySelector('canvas') });
// For the tests, which wait on it.
window.renderer = renderer;

const scene = new Scene();
scene.add(await loadModel('/bracket.obj'));
const camera = fitCamera(scene.bounds, { aspect: renderer.width / renderer.height });
renderer.render(scene, { camera, style: 'drawing', background: 'white' });
