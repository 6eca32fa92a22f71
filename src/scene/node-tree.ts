// Children are a doubly linked list, so that one of a million leaves at once, and a walk needs no stack.

import type { SceneNode } from './scene-node.ts';

export function link(node: SceneNode, parent: SceneNode): void {
  node.above = parent;
  node.depth = parent.depth + 1;
  node.previous = parent.lastChild;
  if (parent.lastChild) parent.lastChild.next = node;
  else parent.firstChild = node;
  parent.lastChild = node;
}

export function unlink(node: SceneNode): void {
  const { above, previous, next } = node;
  if (!above) return;
  if (previous) previous.next = next;
  else above.firstChild = next;
  if (next) next.previous = previous;
  else above.lastChild = previous;
  node.above = node.previous = node.next = undefined;
}

/** The next node in a depth-first walk of `top`'s subtree, passing over the descendants of `node`. */
export function nextBeside(node: SceneNode, top: SceneNode): SceneNode | undefined {
  for (let at: SceneNode | undefined = node; at && at !== top; at = at.above) {
    if (at.next) return at.next;
  }
  return undefined;
}

/** `top` and its descendants, depth first. */
export function* subtree(top: SceneNode): Generator<SceneNode> {
  for (let node: SceneNode | undefined = top; node; node = node.firstChild ?? nextBeside(node, top)) {
    yield node;
  }
}

export function contains(top: SceneNode, node: SceneNode): boolean {
  if (!top.firstChild) return top === node;
  let at: SceneNode | undefined = node;
  while (at && at !== top) at = at.above;
  return at === top;
}
