// One frame of one object in three.js, for the pages that zmin is timed against.

import * as THREE from 'three/webgpu';

export function materialOf(geometry) {
  return new THREE.MeshLambertMaterial({
    side: THREE.DoubleSide,
    vertexColors: geometry.hasAttribute('color'),
  });
}

/** `loading` resolves to the object, while the renderer starts. */
export async function drawObject(loading, { view, fovYDegrees, near, far }) {
  const renderer = new THREE.WebGPURenderer();
  const [object] = await Promise.all([loading, renderer.init()]);
  if (!renderer.backend.isWebGPUBackend) throw new Error('three.js fell back to WebGL');
  renderer.setSize(innerWidth, innerHeight);
  document.body.append(renderer.domElement);

  const camera = new THREE.PerspectiveCamera(fovYDegrees, innerWidth / innerHeight, near, far);
  camera.applyMatrix4(new THREE.Matrix4().fromArray(view).invert());
  const headlight = new THREE.DirectionalLight('white', 2);
  headlight.position.copy(camera.position);
  const scene = new THREE.Scene().add(object, headlight, new THREE.AmbientLight('white', 0.3));
  scene.background = new THREE.Color('#1b1e24');
  renderer.render(scene, camera);
  await renderer.backend.device.queue.onSubmittedWorkDone();
}
