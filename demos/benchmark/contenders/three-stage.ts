// What the three.js contenders share: its cheapest lit material, the lights and the camera. Like the others they
// draw straight into a texture, which spares them the colour conversion pass that three.js runs for a canvas.

import * as THREE from 'three/webgpu';
import { AMBIENT, BACKGROUND, HEADLIGHT, LENS, type Viewpoint } from '../conditions.ts';
import type { Drawing } from '../contender.ts';
import { memoized } from '../memoized.ts';
import type { Batch, Geometry, Rgb, Size } from '../scene.ts';

export type Shading = 'flat' | 'smooth';

export interface Stage extends Omit<Drawing, 'meshMilliseconds'> {
  renderer: THREE.WebGPURenderer;
  scene: THREE.Scene;
  camera: THREE.PerspectiveCamera;
  aim(viewpoint: Viewpoint): void;
}

function colorOf(color: Rgb): THREE.Color {
  return new THREE.Color().setRGB(...color, THREE.SRGBColorSpace);
}

export function bufferGeometryOf({ positions, indices }: Geometry, shading: Shading): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry()
    .setAttribute('position', new THREE.BufferAttribute(positions, 3))
    .setIndex(new THREE.BufferAttribute(indices, 1));
  if (shading === 'smooth') geometry.computeVertexNormals();
  return geometry;
}

export function materialOf(color: Rgb, shading: Shading): THREE.Material {
  return new THREE.MeshLambertMaterial({ color: colorOf(color), flatShading: shading === 'flat' });
}

/** A mesh for each copy. Unlike those in an InstancedMesh, they are culled and sorted from front to back. */
export function copiesOf(
  batches: Batch[],
  geometryOf: (geometry: Geometry) => THREE.BufferGeometry,
  shading: Shading,
): THREE.Mesh[] {
  const materialFor = memoized((color: Rgb) => materialOf(color, shading));
  return batches.flatMap(({ geometry, color, places }) =>
    places.map((place) => {
      const mesh = new THREE.Mesh(geometryOf(geometry), materialFor(color));
      mesh.position.set(...place);
      return mesh;
    }),
  );
}

export async function createStage(device: GPUDevice, { width, height }: Size): Promise<Stage> {
  const scene = new THREE.Scene();
  scene.background = colorOf(BACKGROUND);
  // Lambert's reflectance divides by pi.
  const headlight = new THREE.DirectionalLight('white', Math.PI * HEADLIGHT);
  scene.add(headlight, headlight.target, new THREE.AmbientLight('white', Math.PI * AMBIENT));
  const camera = new THREE.PerspectiveCamera(LENS.fovYDegrees, width / height, LENS.near, LENS.far);

  const renderer = await new THREE.WebGPURenderer({ device }).init();
  if (!('isWebGPUBackend' in renderer.backend)) throw new Error('it fell back to WebGL');
  const picture = new THREE.RenderTarget(width, height, { colorSpace: THREE.SRGBColorSpace });
  renderer.setRenderTarget(picture);

  function aim({ eye, target }: Viewpoint): void {
    camera.position.set(...eye);
    camera.lookAt(...target);
    headlight.position.set(...eye);
    headlight.target.position.set(...target);
  }
  return {
    renderer,
    scene,
    camera,
    aim,
    draw(viewpoint) {
      aim(viewpoint);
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
