// The app of app.js, on three.js's WebGPU build. Only its size is taken.

import {
  BufferGeometry,
  DirectionalLight,
  Float32BufferAttribute,
  Mesh,
  MeshLambertMaterial,
  OrthographicCamera,
  Scene,
  WebGPURenderer,
} from 'three/webgpu';

const positions = new Float32BufferAttribute([0, 0, 0, 1, 0, 0, 1, 1, 0], 3);
const geometry = new BufferGeometry().setAttribute('position', positions);
const mesh = new Mesh(geometry, new MeshLambertMaterial({ color: 'red', flatShading: true }));
const renderer = await new WebGPURenderer({ canvas: document.querySelector('canvas') }).init();
const camera = new OrthographicCamera(-1, 1, 1, -1, 1, 5).translateZ(3);
renderer.render(new Scene().add(mesh, new DirectionalLight()), camera);
