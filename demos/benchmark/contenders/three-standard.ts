// three.js's WebGPURenderer as it comes.

import { BatchedMesh, type BufferGeometry, Matrix4, type Object3D } from 'three/webgpu';
import type { Drawing } from '../contender.ts';
import { memoized } from '../memoized.ts';
import type { Batch, Geometry, Rgb, Size } from '../scene.ts';
import { bufferGeometryOf, copiesOf, createStage, materialOf, type Shading } from './three-stage.ts';

/** Beyond this many distinct meshes, a user of three.js would put them in a BatchedMesh. */
const MAX_SEPARATE_MESHES = 1000;

function batchedMeshOf(
  batches: Batch[],
  geometryOf: (geometry: Geometry) => BufferGeometry,
  color: Rgb,
  shading: Shading,
): Object3D {
  const total = (count: (batch: Batch) => number): number =>
    batches.reduce((sum, batch) => sum + count(batch), 0);
  const mesh = new BatchedMesh(
    total(({ places }) => places.length),
    total(({ geometry }) => geometry.positions.length / 3),
    total(({ geometry }) => geometry.indices.length),
    materialOf(color, shading),
  );
  for (const { geometry, places } of batches) {
    const geometryId = mesh.addGeometry(geometryOf(geometry));
    for (const place of places)
      mesh.setMatrixAt(mesh.addInstance(geometryId), new Matrix4().makeTranslation(...place));
  }
  return mesh;
}

export async function prepareStandard(
  device: GPUDevice,
  batches: Batch[],
  size: Size,
  shading: Shading,
): Promise<Drawing> {
  const stage = await createStage(device, size);
  const start = performance.now();
  const geometryOf = memoized((geometry: Geometry) => bufferGeometryOf(geometry, shading));
  const objects =
    batches.length <= MAX_SEPARATE_MESHES
      ? copiesOf(batches, geometryOf, shading)
      : [...new Set(batches.map(({ color }) => color))].map((color) =>
          batchedMeshOf(
            batches.filter((batch) => batch.color === color),
            geometryOf,
            color,
            shading,
          ),
        );
  for (const object of objects) stage.scene.add(object);
  return { ...stage, meshMilliseconds: performance.now() - start };
}
