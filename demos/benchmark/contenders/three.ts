// three.js's WebGPURenderer with its cheapest lit material. Like the others it draws straight into
// a texture, which spares it the colour conversion pass that it runs for a canvas.

import { AMBIENT, BACKGROUND, HEADLIGHT, LENS } from '../conditions.ts';
import type { Contender, Drawing } from '../contender.ts';
import type { Batch, Rgb, Size } from '../scene.ts';

async function prepare(device: GPUDevice, batches: Batch[], size: Size): Promise<Drawing> {
  const { width, height } = size;
  const THREE = await import('three/webgpu');
  const colorOf = (color: Rgb) => new THREE.Color().setRGB(...color, THREE.SRGBColorSpace);

  const scene = new THREE.Scene();
  scene.background = colorOf(BACKGROUND);
  for (const { geometry, color, places } of batches) {
    const buffers = new THREE.BufferGeometry()
      .setAttribute('position', new THREE.BufferAttribute(geometry.positions, 3))
      .setIndex(new THREE.BufferAttribute(geometry.indices, 1));
    const material = new THREE.MeshLambertMaterial({ color: colorOf(color), flatShading: true });
    // Unlike the copies in an InstancedMesh, these are culled and sorted from front to back.
    for (const place of places) {
      const mesh = new THREE.Mesh(buffers, material);
      mesh.position.set(...place);
      scene.add(mesh);
    }
  }

  // Lambert's reflectance divides by pi.
  const headlight = new THREE.DirectionalLight('white', Math.PI * HEADLIGHT);
  scene.add(headlight, headlight.target, new THREE.AmbientLight('white', Math.PI * AMBIENT));
  const camera = new THREE.PerspectiveCamera(LENS.fovYDegrees, width / height, LENS.near, LENS.far);

  const renderer = await new THREE.WebGPURenderer({ device }).init();
  const picture = new THREE.RenderTarget(width, height, { colorSpace: THREE.SRGBColorSpace });
  renderer.setRenderTarget(picture);

  return {
    draw({ eye, target }) {
      camera.position.set(...eye);
      camera.lookAt(...target);
      headlight.position.set(...eye);
      headlight.target.position.set(...target);
      renderer.render(scene, camera);
    },
    finished: () => device.queue.onSubmittedWorkDone(),
    readPixels: async () =>
      new Uint8ClampedArray(await renderer.readRenderTargetPixelsAsync(picture, 0, 0, width, height)),
    destroy() {
      picture.dispose();
      renderer.dispose();
    },
  };
}

export const three: Contender = {
  name: 'three.js',
  isZmin: false,
  // It makes a canvas and an animation loop even when it draws offscreen.
  runsOn: () => 'document' in globalThis,
  prepare,
};
