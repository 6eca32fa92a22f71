import { readModel } from 'zmin';
import type { Assets, Geometry } from './scene.ts';

/** Centres the points on their bounding box, and puts the farthest at distance 1. */
export function fitToUnitSphere(positions: ArrayLike<number>): Float32Array<ArrayBuffer> {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  const centred = Float64Array.from(positions).map((value, i) => value - (min[i % 3] + max[i % 3]) / 2);
  let radius = 0;
  for (let i = 0; i < centred.length; i += 3) {
    radius = Math.max(radius, Math.hypot(centred[i], centred[i + 1], centred[i + 2]));
  }
  return new Float32Array(centred.map((value) => value / radius));
}

async function dragonFrom(file: Uint8Array): Promise<Geometry> {
  const { positions, indices = [] } = (await readModel(file, { name: 'dragon_vrip.ply.gz' })).meshes[0];
  return { positions: fitToUnitSphere(positions), indices: Uint32Array.from(indices) };
}

/** Each asset is read when a scene first needs it. */
export function createAssets(readDragonFile: () => Promise<Uint8Array>): Assets {
  let dragon: Promise<Geometry> | undefined;
  return { dragon: () => (dragon ??= readDragonFile().then(dragonFrom)) };
}
