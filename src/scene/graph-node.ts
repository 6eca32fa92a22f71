// Children are a doubly linked list, so that one of a million leaves at once, and a walk needs no stack.

import type { Fittings } from '../io/model-contents.ts';
import type { Unit } from '../io/units.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Bounds } from '../viewing/bounds.ts';
import { PLAIN_LOOK } from './node-look.ts';
import { IDENTITY } from './node-transform.ts';
import type { ObjectState } from './object-slots.ts';

/** The data of a node. `SceneNode` adds the checked properties and methods that users see. */
export abstract class GraphNode {
  /** What `readIds` calls this object: 0 for the first one added to its scene, and so on. Never reused. A group has none. */
  readonly id: number | undefined;
  readonly mesh: Mesh | undefined;

  /** @internal The parent, which at the top level is the scene's own unseen root. */
  above: this | undefined;
  /** @internal */
  firstChild: this | undefined;
  /** @internal */
  lastChild: this | undefined;
  /** @internal */
  previous: this | undefined;
  /** @internal */
  next: this | undefined;
  /** @internal */
  slot = -1;
  /** @internal */
  isRemoved = false;
  /** @internal */
  local = IDENTITY;
  /** @internal */
  look = PLAIN_LOOK;
  /** @internal */
  fittings: Fittings | undefined;
  /** @internal That of the model whose root it is. */
  unit: Unit | undefined;
  /** @internal Known only where an exploded view has needed it. */
  assembledBox: Bounds | undefined;

  /** @internal The fields below hold only after `graph.update()`. */
  isStale = false;
  /** @internal */
  depth = 0;
  /** @internal */
  world = IDENTITY;
  /** @internal */
  inherited = PLAIN_LOOK;
  /** @internal */
  state: ObjectState | undefined;

  /** @internal */
  constructor(id: number | undefined, mesh: Mesh | undefined) {
    this.id = id;
    this.mesh = mesh;
  }
}

export function link(node: GraphNode, parent: GraphNode): void {
  node.above = parent;
  node.depth = parent.depth + 1;
  node.previous = parent.lastChild;
  if (parent.lastChild) parent.lastChild.next = node;
  else parent.firstChild = node;
  parent.lastChild = node;
}

export function unlink(node: GraphNode): void {
  const { above, previous, next } = node;
  if (!above) return;
  if (previous) previous.next = next;
  else above.firstChild = next;
  if (next) next.previous = previous;
  else above.lastChild = previous;
  node.above = node.previous = node.next = undefined;
}

/** The next node in a depth-first walk of `top`'s subtree, passing over the descendants of `node`. */
export function nextBeside<Node extends GraphNode>(node: Node, top: Node): Node | undefined {
  for (let at: Node | undefined = node; at && at !== top; at = at.above) {
    if (at.next) return at.next;
  }
  return undefined;
}

/** `top` and its descendants, depth first. */
export function* subtree<Node extends GraphNode>(top: Node): Generator<Node> {
  for (let node: Node | undefined = top; node; node = node.firstChild ?? nextBeside(node, top)) {
    yield node;
  }
}

export function contains(top: GraphNode, node: GraphNode): boolean {
  if (!top.firstChild) return top === node;
  let at: GraphNode | undefined = node;
  while (at && at !== top) at = at.above;
  return at === top;
}
