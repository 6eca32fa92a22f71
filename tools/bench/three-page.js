// The page of the three.js program that `zmin render` is timed against.

import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import * as THREE from 'three/webgpu';

async function loadGeometry(url) {
  const unpacked = (await fetch(url)).body.pipeThrough(new DecompressionStream('gzip'));
  const geometry = new PLYLoader().parse(await new Response(unpacked).arrayBuffer());
  geometry.computeVertexNormals();
  return geometry;
}

export async function draw(url, { view, fovYDegrees, near, far }) {
  const renderer = new THREE.WebGPURenderer();
  const [geometry] = await Promise.all([loadGeometry(url), renderer.init()]);
  if (!renderer.backend.isWebGPUBackend) throw new Error('three.js fell back to WebGL');
  renderer.setSize(innerWidth, innerHeight);
  document.body.append(renderer.domElement);

  const camera = new THREE.PerspectiveCamera(fovYDegrees, innerWidth / innerHeight, near, far);
  camera.applyMatrix4(new THREE.Matrix4().fromArray(view).invert());
  const headlight = new THREE.DirectionalLight('white', 2);
  headlight.position.copy(camera.position);
  const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ side: THREE.DoubleSide }));
  const scene = new THREE.Scene().add(mesh, headlight, new THREE.AmbientLight('white', 0.3));
  scene.background = new THREE.Color('#1b1e24');
  renderer.render(scene, camera);
  await renderer.backend.device.queue.onSubmittedWorkDone();
}
