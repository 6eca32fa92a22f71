import type { Solid } from '../../shared/assembly/solids.ts';
import { fitToUnitSphere } from '../assets.ts';
import { type BenchmarkScene, type Geometry, rgb } from '../scene.ts';
import { engineSolids } from './engine.ts';

/** The triangles of one solid share their vertices, or a render pipeline would transform each six times. */
function welded(solids: Solid[]): Geometry {
  const points: number[] = [];
  const corners: number[] = [];
  for (const { positions } of solids) {
    const vertices = new Map<string, number>();
    for (let at = 0; at < positions.length; at += 3) {
      const point = positions.slice(at, at + 3);
      const vertex = vertices.get(`${point}`) ?? points.push(...point) / 3 - 1;
      vertices.set(`${point}`, vertex);
      corners.push(vertex);
    }
  }
  return { positions: fitToUnitSphere(points), indices: Uint32Array.from(corners), levelsOfDetail: false };
}

/** One mesh of radius 1, seen from near by. */
export function assemblyOf(name: string, createGeometry: () => Geometry): BenchmarkScene {
  let geometry: Geometry | undefined;
  return {
    name,
    eye: [0.5, 0.6, 1.4],
    target: [0, 0, 0],
    goals: [{ contender: 'pipeline', speedup: 1 }],
    async load() {
      geometry ??= createGeometry();
      return [{ geometry, color: rgb('#c3ccd6'), places: [[0, 0, 0]] }];
    },
  };
}

export const assembly = assemblyOf('assembly', () => welded(engineSolids()));
