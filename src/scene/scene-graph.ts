import { type GraphNode, nextBeside } from './graph-node.ts';
import { explodedTransform } from './node-explosion.ts';
import { inherit, PLAIN_LOOK } from './node-look.ts';
import { compose, IDENTITY } from './node-transform.ts';
import { ObjectSlots, type ObjectState } from './object-slots.ts';

function stateOf({ id, mesh, world, inherited, isRemoved }: GraphNode): ObjectState | undefined {
  const { visible, color, layer = 0, opacity, highlighted } = inherited;
  // Finite transforms can have a product that is not, and then the object is nowhere.
  if (id === undefined || !mesh || !visible || isRemoved || !world.every(Number.isFinite)) return undefined;
  return { id, mesh, transform: world, color, layer, opacity, highlighted };
}

function sameNumbers(a: readonly number[] | undefined, b: readonly number[] | undefined): boolean {
  return a && b && a !== b ? a.every((value, i) => value === b[i]) : a === b;
}

function sameState(a: ObjectState | undefined, b: ObjectState | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    a.layer === b.layer &&
    a.opacity === b.opacity &&
    a.highlighted === b.highlighted &&
    sameNumbers(a.color, b.color) &&
    sameNumbers(a.transform, b.transform)
  );
}

/**
 * What the nodes of one scene share. A change only makes its node stale, and is handed down when
 * something is next read: however many ancestors changed, a node is then worked out once.
 */
export class SceneGraph {
  readonly slots = new ObjectSlots();
  /** The nodes that have a light. */
  readonly lamps = new Set<GraphNode>();
  #stale: GraphNode[] = [];

  invalidate(node: GraphNode): void {
    if (node.isStale) return;
    node.isStale = true;
    this.#stale.push(node);
  }

  /** A child has come, gone or moved, and so may the centre of each exploded assembly above it. */
  invalidateAssembly(parent: GraphNode | undefined): void {
    for (let node = parent; node && (node === parent || node.assembledBox); node = node.above) {
      node.assembledBox = undefined;
      if (node.inherited.explode) this.invalidate(node);
    }
  }

  update(): void {
    if (this.#stale.length === 0) return;
    const stale = this.#stale.sort((a, b) => a.depth - b.depth);
    this.#stale = [];
    for (const top of stale) {
      if (!top.isStale) continue;
      for (let node: GraphNode | undefined = top; node; node = node.firstChild ?? nextBeside(node, top)) {
        this.#updateNode(node);
      }
    }
  }

  #updateNode(node: GraphNode): void {
    const { above } = node;
    const factor = above?.inherited.explode;
    const local = above && factor ? explodedTransform(node, above, factor) : node.local;
    node.world = compose(above?.world ?? IDENTITY, local);
    node.inherited = inherit(above?.inherited ?? PLAIN_LOOK, node.look);
    node.depth = above ? above.depth + 1 : 0;
    node.isStale = false;

    const state = stateOf(node);
    if (sameState(state, node.state)) return;
    node.state = state;
    this.slots.noteChange(node.slot);
  }
}
