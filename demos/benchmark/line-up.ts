// Who draws what when a scene is timed.

import { type Contender, isZmin } from './contender.ts';
import type { BenchmarkScene } from './scene.ts';

export interface Entry {
  contender: Contender;
  scene: BenchmarkScene;
}

function draws(
  { name, family, simplifies = false, hasOwnScenes }: Contender,
  scene: BenchmarkScene,
): boolean {
  if (hasOwnScenes || scene.owner) return scene.owner === name;
  if (isZmin(family)) return true;
  return scene.baselines?.includes(name) ?? simplifies === Boolean(scene.lodError);
}

/** Those that draw the scene, and then those that its goals bring in from other scenes. Without the first, none. */
export function lineUp(scene: BenchmarkScene, contenders: Contender[]): Entry[] {
  const hosts = contenders.filter((contender) => draws(contender, scene));
  if (hosts.length === 0) return [];
  const guests = scene.goals.flatMap(({ scene: other, contender: name }) => {
    const baselines = contenders.filter((found) =>
      name === undefined ? found.family === 'zmin' && !found.hasOwnScenes : found.name === name,
    );
    return other ? baselines.map((contender) => ({ contender, scene: other })) : [];
  });
  return [...hosts.map((contender) => ({ contender, scene })), ...guests];
}
