// The scene of three.js's standard renderer, with its meshes handed to zmin.

import { Group } from 'three/webgpu';
import { createZminObject } from 'zmin/three';
import type { Drawing } from '../contender.ts';
import { memoized } from '../memoized.ts';
import type { Batch, Geometry, Size } from '../scene.ts';
import { bufferGeometryOf, copiesOf, createStage } from './three-stage.ts';

export async function prepareInThree(device: GPUDevice, batches: Batch[], size: Size): Promise<Drawing> {
  const stage = await createStage(device, size);
  const start = performance.now();
  const geometryOf = memoized((geometry: Geometry) => bufferGeometryOf(geometry, 'flat'));
  const object = await createZminObject(
    stage.renderer,
    new Group().add(...copiesOf(batches, geometryOf, 'flat')),
  );
  stage.scene.add(object);
  return {
    ...stage,
    meshMilliseconds: performance.now() - start,
    async start(viewpoint) {
      // A frame that overflows a queue is not drawn, and asks for another.
      let isAsked = true;
      object.addEventListener('change', () => (isAsked = true));
      while (isAsked) {
        isAsked = false;
        stage.draw(viewpoint);
        await stage.readPixels();
      }
    },
    destroy() {
      object.dispose();
      stage.destroy();
    },
  };
}
