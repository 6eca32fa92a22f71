import { badArgument, describe, finite, stringFrom } from '../arguments.ts';
import { isPlayed, type Motion, transformAt } from '../io/motion.ts';
import { subtree } from './graph-node.ts';
import { SceneNode } from './scene-node.ts';

/** The node and those of its descendants that any animation moves. */
export function movingParts(top: SceneNode): [SceneNode, Motion][] {
  const parts: [SceneNode, Motion][] = [];
  for (const node of subtree(top)) if (node.fittings?.motion) parts.push([node, node.fittings.motion]);
  return parts;
}

/** When the last of these parts comes to rest. */
export function durationOf(parts: [SceneNode, Motion][], animationName: string | undefined): number {
  return parts
    .flatMap(([, { tracks }]) => tracks.filter((track) => isPlayed(track, animationName)))
    .reduce((most, { times }) => Math.max(most, times[times.length - 1]), 0);
}

/**
 * Moves the parts of a model to where an animation has them at a time. Without a name it plays the first, with all
 * later ones that move other things. Skins and morph targets keep the pose that the model was loaded in.
 *
 * @example
 * const model = await loadModel('assembly.glb');
 * const node = scene.add(model);
 * animate(node, 1.5, model.animations?.[0].name);
 */
export function animate(node: SceneNode, timeSeconds: number, animationName?: string): void {
  if (!(node instanceof SceneNode))
    throw badArgument(`animate takes the node that add returned, not ${describe(node)}`);
  finite(timeSeconds, 'timeSeconds');
  if (animationName !== undefined) stringFrom(animationName, 'animationName');
  for (const [part, motion] of movingParts(node))
    part.transform = transformAt(motion, timeSeconds, animationName);
}
