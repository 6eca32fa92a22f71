import { createMesh, createRenderer, Scene } from 'zmin';
import { ATOMIC_64_FEATURE } from './device.ts';
import { EMPTY, REFERENCE_PICTURES, SIDE, UNDECIDED } from './reference-pictures.ts';
import type { IdCheck } from './results.ts';

/** `ids` is as `readIds` gives it, for a scene of one object. */
export function judgeIds(
  expected: Int32Array,
  ids: Int32Array,
  objectId: number,
): Pick<IdCheck, 'checkedPixels' | 'wrongPixels'> {
  const isWrong = (triangle: number, pixel: number): boolean =>
    ids[2 * pixel] !== (triangle === EMPTY ? EMPTY : objectId) || ids[2 * pixel + 1] !== triangle;
  return {
    checkedPixels: expected.filter((triangle) => triangle !== UNDECIDED).length,
    wrongPixels: expected.filter((triangle, pixel) => triangle !== UNDECIDED && isWrong(triangle, pixel))
      .length,
  };
}

/** Draws the reference pictures in each way that the device has of writing depth and id. */
export async function checkIds(device: GPUDevice): Promise<IdCheck[]> {
  const paths = device.features.has(ATOMIC_64_FEATURE)
    ? (['32-bit', '64-bit'] as const)
    : (['32-bit'] as const);
  const checks: IdCheck[] = [];
  for (const atomics of paths) {
    const renderer = await createRenderer({ device, width: SIDE, height: SIDE, atomics });
    try {
      for (const [picture, create] of Object.entries(REFERENCE_PICTURES)) {
        const { positions, camera, expected } = create();
        const scene = new Scene();
        const { id } = scene.add(await createMesh({ positions }, { levelsOfDetail: false }));
        renderer.render(scene, { camera, cull: 'none' });
        checks.push({ picture, atomics, ...judgeIds(expected, await renderer.readIds(), id) });
      }
    } finally {
      renderer.destroy();
    }
  }
  return checks;
}
