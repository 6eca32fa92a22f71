// The page that loads a compressed GLB into three.js. Its first picture is its final one.

import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { drawObject, materialOf } from './three-stage.js';

async function loadObject() {
  const { scene } = await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).loadAsync('model.glb');
  scene.traverse((node) => {
    if (node.isMesh) node.material = materialOf(node.geometry);
  });
  return scene;
}

globalThis.pictures = drawObject(loadObject(), globalThis.lens).then(() => ({
  first: performance.now(),
  final: performance.now(),
}));
