import type { Results } from './run.ts';

/** Every measurement, for other programs. */
export function jsonOf({ scenes, ...conditions }: Results): string {
  const plain = scenes.map(({ scene, triangles, measurements }) => ({
    scene: scene.name,
    trianglePixels: scene.trianglePixels,
    triangles,
    measurements: measurements.map(({ contender, scene: drawn, ...figures }) => ({
      contender: contender.name,
      scene: drawn.name,
      ...figures,
    })),
  }));
  return JSON.stringify({ ...conditions, scenes: plain }, undefined, 2);
}
